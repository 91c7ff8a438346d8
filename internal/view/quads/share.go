package quads

import "pl0i/internal/typed"

// changes notes when each thing was last written, in rows counted from 1.
// A "var" parameter may be any variable, and any variable may be one.
type changes struct {
	row        int
	variables  map[*typed.Symbol]int // nil stands for the heap
	temporary  map[int]int
	anything   int // the last write of some variable
	everything int // the last row that may have written them all
}

func newChanges() *changes {
	return &changes{variables: map[*typed.Symbol]int{}, temporary: map[int]int{}}
}

func isReference(variable *typed.Symbol) bool {
	return variable != nil && variable.Kind == typed.Reference
}

func (c *changes) note(q *quad) {
	c.row++
	if q.effect == calls || q.op == store && isReference(q.reaches) {
		c.anything, c.everything = c.row, c.row
	}
	switch {
	case q.op == store:
		c.anything, c.variables[q.reaches] = c.row, c.row
	case q.result.variable != nil:
		c.anything, c.variables[q.result.variable] = c.row, c.row
	case q.result.temporary != 0:
		c.temporary[q.result.temporary] = c.row
	}
}

// latest returns the last row that may have changed what q reads, or 0.
func (c *changes) latest(q *quad) (row int) {
	for _, o := range q.reads() {
		if row = max(row, c.temporary[o.temporary]); o.variable != nil {
			row = max(row, c.variables[o.variable], c.everything)
		}
	}
	switch {
	case q.op != load:
		return row
	case isReference(q.reaches):
		return max(row, c.anything)
	}
	return max(row, c.variables[q.reaches], c.everything)
}

// computes reports whether q only gives a value, to a temporary that no other row sets.
func (q *quad) computes(settings map[int]int) bool {
	return q.effect < acts && settings[q.result.temporary] == 1 && !q.wanted
}

// shareSubexpressions drops a row that an earlier one has computed already,
// with no label between them and no change to the arguments.
func (c *Code) shareSubexpressions() {
	type expression struct {
		op            string
		first, second operand
		since         int
	}
	settings, shared, kept := c.settings(), substitution{}, c.quads[:0]
	changed, available := newChanges(), map[expression]operand{}
	for _, q := range c.quads {
		if shared.apply(&q); q.op == mark && len(available) > 0 {
			available = map[expression]operand{}
		}
		if q.computes(settings) {
			since := changed.latest(&q)
			if earlier, known := available[expression{q.op, q.first, q.second, since}]; known {
				shared[q.result.temporary] = earlier
				continue
			}
			if available[expression{q.op, q.first, q.second, since}] = q.result; q.commutes {
				available[expression{q.op, q.second, q.first, since}] = q.result
			}
		}
		changed.note(&q)
		kept = append(kept, q)
	}
	c.quads = kept
}
