package answer

import (
	"slices"

	"pl0i/internal/lab/parsing"
)

const maxStates = 500

// matchStates finds which of the student's states is which of the lab's. Two go
// together if an edge leads to both from states that do, and if their rows are
// alike. The surest pairs are taken first, so that one slip stays one mistake.
func (m *tableMarker) matchStates(right []row) {
	m.theirs, m.ours = map[int]int{}, map[int]int{}
	likeness, led := make([][]float64, len(right)), map[[2]int]bool{{0, m.order[0]}: true, {0, 0}: true}
	for i, r := range right {
		for _, state := range m.order {
			likeness[i] = append(likeness[i], alike(r, m.given[state]))
		}
	}
	for {
		best, pair := 0.0, [2]int{}
		for i := range right {
			if _, matched := m.theirs[i]; matched {
				continue
			}
			for j, state := range m.order {
				score := likeness[i][j]
				if led[[2]int{i, state}] {
					score += 0.6
				}
				if _, taken := m.ours[state]; !taken && score > best {
					best, pair = score, [2]int{i, state}
				}
			}
		}
		if best == 0 {
			return
		}
		m.theirs[pair[0]], m.ours[pair[1]] = pair[1], pair[0]
		for column, c := range right[pair[0]] {
			for _, given := range m.given[pair[1]][column].actions {
				if c.actions[0].Move == parsing.Shift && given.Move == parsing.Shift {
					led[[2]int{c.actions[0].State, given.State}] = true
				}
			}
		}
	}
}

// alike returns the share of the cells of two rows that agree, wherever their shifts lead.
func alike(a, b row) float64 {
	same, all := 0, len(b)
	for column, c := range a {
		other, filled := b[column]
		if !filled {
			all++
		} else if slices.ContainsFunc(other.actions, func(x parsing.Action) bool { return x.Move == c.actions[0].Move && x.Rule == c.actions[0].Rule }) {
			same++
		}
	}
	return float64(same) / float64(max(all, 1))
}
