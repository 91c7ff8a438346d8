package fix

import (
	"slices"

	"pl0i/internal/text/diag"
	"pl0i/lexer"
)

// This file guesses at a bracket that is lost, or of the wrong kind.

// lostSum puts a lost "(" or ")" where it makes a difference: round a sum next to a product.
func (m *mender) lostSum(f finding) []guess {
	telling, _ := m.groups(f)
	return telling
}

// lostGroup puts a lost "(" where it changes no meaning, as early as it can stand.
func (m *mender) lostGroup(f finding) []guess {
	_, idle := m.groups(f)
	return idle
}

func (m *mender) groups(f finding) (all, idle []guess) {
	at := m.index(f.at.Start)
	depth, sum := 0, false
	for i := at - 1; i >= max(0, at-40) && !opensStatement(m.token(i)) && !spelt(m.token(i), ":= if while until"); i-- {
		switch t := m.token(i); {
		case spelt(t, ") ]"):
			depth++
		case spelt(t, "( [") && depth == 0:
			return append(m.earlyCloser(f, i), all...), idle
		case spelt(t, "( ["):
			depth--
		case depth == 0 && spelt(t, "+ - and or"):
			sum = true
		}
		if depth == 0 && m.token(at).Kind == lexer.RightParen && startsValue(m.token(i)) && !endsValue(m.token(i-1)) {
			if g := m.missing(f, i, "(", leading); sum && (spelt(m.token(i-1), products+" -") || spelt(m.token(at+1), products)) {
				all = append(all, g)
			} else {
				idle = slices.Insert(idle, 0, g)
			}
		}
	}
	return all, idle
}

const products = "* / div mod %"

// earlyCloser closes the group that opens at i after its first sum, if a product follows that.
func (m *mender) earlyCloser(f finding, i int) []guess {
	if endsValue(m.token(i - 1)) {
		return nil
	}
	depth, sum := 0, false
	for j := i + 1; j < m.index(f.at.Start); j++ {
		switch t := m.token(j); {
		case spelt(t, "( ["):
			depth++
		case spelt(t, ") ]"):
			depth--
		case depth == 0 && spelt(t, "+ -"):
			sum = true
		case depth == 0 && sum && spelt(t, products):
			return []guess{m.missing(f, j, ")", trailing)}
		}
	}
	return nil
}

// brackets swaps round brackets for square ones after a name, and the reverse.
func (m *mender) brackets(f finding) (all []guess) {
	for _, i := range m.near(f) {
		pair, hint := "[]", "a subscript stands in square brackets"
		if t := m.token(i); t.Kind == lexer.LeftBracket {
			pair, hint = "()", "arguments stand in round brackets"
		} else if t.Kind != lexer.LeftParen {
			continue
		}
		if m.token(i-1).Word == lexer.Array {
			hint = ""
		}
		if end := m.closerOf(i); aName(m.token(i-1)) && end > i+1 {
			all = append(all, guess{edits: []diag.Edit{m.replace(i, pair[:1]), m.replace(end, pair[1:])}, hint: hint})
		}
	}
	return all
}

// closerOf returns the index of the bracket that closes the one at i on its line, or 0.
func (m *mender) closerOf(i int) int {
	for j, depth := i, 0; j == i || !m.token(j).First; j++ {
		if spelt(m.token(j), "( [") {
			depth++
		} else if spelt(m.token(j), ") ]") {
			if depth--; depth == 0 {
				return j
			}
		}
	}
	return 0
}
