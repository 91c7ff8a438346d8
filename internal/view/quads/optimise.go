package quads

import (
	"slices"
	"strconv"
	"strings"

	"pl0i/internal/text/result"
	"pl0i/internal/text/style"
)

// passes are the optimiser. All but the last rely on nearly every temporary being set in one row only.
var passes = []struct {
	title string
	run   func(*Code)
}{
	{"fold and convert constants", (*Code).foldConstants},
	{"share common subexpressions", (*Code).shareSubexpressions},
	{"move what a loop does not change", (*Code).moveInvariants},
	{"drop dead code", (*Code).dropDeadCode},
	{"use temporaries again", (*Code).reuseTemporaries},
}

// after returns c as a pass leaves it.
func (c *Code) after(pass func(*Code)) *Code {
	next := *c
	next.quads = slices.Clone(c.quads)
	pass(&next)
	return &next
}

// Optimised returns the code after all the passes.
func (c *Code) Optimised() *Code {
	for _, pass := range passes {
		c = c.after(pass.run)
	}
	return c
}

// Passes returns the code after each pass, beside the code before it.
func (c *Code) Passes() result.Result {
	var all result.List
	for i, pass := range passes {
		next, title := c.after(pass.run), "; pass "+strconv.Itoa(i+1)+": "+pass.title
		if rows, differs := c.beside(next); differs {
			all = append(all, result.Line(style.Comment, title), rows)
		} else {
			all = append(all, result.Line(style.Comment, title+": nothing to do"))
		}
		c = next
	}
	return all
}

// beside puts a row that has stayed in one line with what has become of it.
func (c *Code) beside(next *Code) (table *result.Table, differs bool) {
	table = result.NewTable("#", "BEFORE", "#", "AFTER").AlignRight(0, 2)
	before, after := c.rows(), next.rows()
	stays := map[int]bool{}
	for _, q := range after {
		stays[q.id] = true
	}
	for i, j := 0, 0; i < len(before) || j < len(after); {
		cells, at := make([]string, 4), result.Place{}
		dropped := i < len(before) && !stays[before[i].id]
		if dropped || i < len(before) && before[i].id == after[j].id {
			cells[0], cells[1], at = strconv.Itoa(i+1), c.tuple(before[i]), before[i].at
			i++
		}
		if !dropped {
			cells[2], cells[3], at = strconv.Itoa(j+1), c.tuple(after[j]), after[j].at
			j++
		}
		differs = differs || cells[1] != cells[3]
		table.AddAt(at, cells...)
	}
	return table, differs
}

func (c *Code) tuple(q quad) string {
	return "(" + strings.Join([]string{q.op, c.text(q.first), c.text(q.second), c.text(q.result)}, ", ") + ")"
}

// settings counts the rows that set each temporary.
func (c *Code) settings() map[int]int {
	counts := map[int]int{}
	for _, q := range c.quads {
		if q.sets() && q.result.temporary != 0 {
			counts[q.result.temporary]++
		}
	}
	return counts
}

// A substitution says what stands in for a temporary whose row is gone.
type substitution map[int]operand

func (s substitution) apply(q *quad) {
	for _, o := range q.reads() {
		if other, gone := s[o.temporary]; gone {
			other.addressOf = o.addressOf
			*o = other
		}
	}
}

// longestFolded keeps a string from being spelt out again at each use of its name.
const longestFolded = 80

// foldConstants works out each operation whose arguments are known. One that
// would fail is left to fail when it is run.
func (c *Code) foldConstants() {
	settings, known, kept := c.settings(), substitution{}, c.quads[:0]
	for _, q := range c.quads {
		known.apply(&q)
		if q.fold != nil && q.first.constant != nil && (q.second.constant != nil || q.second == operand{}) {
			if value, err := q.fold(q.first.value, q.second.value); err == nil && len(value.text) <= longestFolded {
				q.op, q.first, q.second, q.effect, q.fold = becomes, value, operand{}, none, nil
			}
		}
		if q.op == becomes && q.first.constant != nil && settings[q.result.temporary] == 1 && !q.wanted {
			known[q.result.temporary] = q.first
			continue
		}
		kept = append(kept, q)
	}
	c.quads = kept
}
