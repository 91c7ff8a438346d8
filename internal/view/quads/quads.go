// Package quads takes a body and gives three-address code: an operator, two
// arguments and a result to a row. Triples are the same rows, with a row's
// number standing for the temporary that it would set.
package quads

import (
	"strconv"

	"pl0i/internal/table"
	"pl0i/internal/view/flow"
)

// An operand is a name or constant, a temporary, or a label. The zero value is none.
type operand struct {
	text      string
	variable  bool // a call may change it
	temporary int
	label     flow.Label
	addressOf bool
}

func literal(text string) operand { return operand{text: text} }

func number(n int64) operand { return literal(strconv.FormatInt(n, 10)) }

// The operators whose operands a triple arranges in its own way.
const (
	becomes = ":="
	store   = "store"
	jump    = "JMP"
)

type quad struct {
	op                    string
	first, second, result operand
}

// Code is a body as three-address code. Its rows count from 1, and a jump to
// one past the last leaves it.
type Code struct {
	quads    []quad
	rows     map[flow.Label]int
	notation flow.Notation
}

// Quadruples returns the code with its temporaries named and its jumps patched.
func (c *Code) Quadruples() *table.Table {
	rows := table.New("#", "OP", "ARG 1", "ARG 2", "RESULT").AlignRight(0)
	for i, q := range c.quads {
		rows.Add(strconv.Itoa(i+1), q.op, c.text(q.first), c.text(q.second), c.text(q.result))
	}
	return rows
}

func (c *Code) text(o operand) string {
	switch {
	case o.label != 0:
		return strconv.Itoa(c.rows[o.label])
	case o.temporary != 0:
		o.text = c.notation.Temporary(o.temporary)
	}
	if o.addressOf {
		return "&" + o.text
	}
	return o.text
}
