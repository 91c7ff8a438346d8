// Package quads takes a body and gives three-address code: an operator, two
// arguments and a result to a row. Triples are the same rows, with a row's
// number standing for the temporary that it would set.
package quads

import (
	"strconv"

	"pl0i/internal/text/result"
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
	at                    result.Place
}

// Code is a body as three-address code. Its rows count from 1, and a jump to
// one past the last leaves it.
type Code struct {
	quads    []quad
	rows     map[flow.Label]int
	notation flow.Notation
}

// Quadruples returns the code with its temporaries named and its jumps patched.
func (c *Code) Quadruples() *result.Table {
	rows := result.NewTable("#", "OP", "ARG 1", "ARG 2", "RESULT").AlignRight(0)
	for i, q := range c.quads {
		rows.AddAt(q.at, strconv.Itoa(i+1), q.op, c.text(q.first), c.text(q.second), c.text(q.result))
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

// Triples returns the code with references to rows in place of temporaries.
func (c *Code) Triples() *result.Table {
	refer := c.references()
	rows := result.NewTable("#", "OP", "ARG 1", "ARG 2").AlignRight(0)
	for i, q := range c.quads {
		first, second := q.first, q.second
		switch {
		case q.op == becomes || q.op == store:
			first, second = q.result, q.first
		case q.op == jump:
			first = q.result
		case q.result.label != 0:
			second = q.result
		}
		rows.AddAt(q.at, strconv.Itoa(i+1), q.op, refer(first), refer(second))
	}
	return rows
}

// references returns a function that writes an operand of a triple. A temporary
// that ":=" sets is no one row's result, so it keeps a name.
func (c *Code) references() func(operand) string {
	resultOf, renumbered := map[int]int{}, map[int]int{}
	for i, q := range c.quads {
		switch t := q.result.temporary; {
		case t == 0 || q.op == store: // a store only reads the address in its result
		case q.op != becomes:
			resultOf[t] = i + 1
		case renumbered[t] == 0:
			renumbered[t] = len(renumbered) + 1
		}
	}
	return func(o operand) string {
		row := resultOf[o.temporary]
		if o.label != 0 {
			row = c.rows[o.label]
		}
		if row != 0 {
			return c.text(operand{text: "(" + strconv.Itoa(row) + ")", addressOf: o.addressOf})
		}
		o.temporary = renumbered[o.temporary]
		return c.text(o)
	}
}
