// Package quads takes a body and gives three-address code: an operator, two
// arguments and a result to a row. Triples are the same rows, with a row's
// number standing for the temporary that it would set.
package quads

import (
	"slices"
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

const becomes = ":="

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

// Triples returns the code with references to rows. A temporary that ":="
// sets is no one row's result, and keeps a name.
func (c *Code) Triples() *table.Table {
	setBy, names := map[int]int{}, map[int]int{}
	for i, q := range c.quads {
		if t := q.result.temporary; t == 0 || q.op == store {
			continue
		} else if q.op != becomes {
			setBy[t] = i + 1
		} else if names[t] == 0 {
			names[t] = len(names) + 1
		}
	}
	text := func(o operand) string {
		if row := setBy[o.temporary] + c.rows[o.label]; row != 0 {
			o = operand{text: "(" + strconv.Itoa(row) + ")", addressOf: o.addressOf}
		}
		o.temporary = names[o.temporary]
		return c.text(o)
	}
	rows := table.New("#", "OP", "ARG 1", "ARG 2").AlignRight(0)
	for i, q := range c.quads {
		args := []operand{q.first, q.second, q.result}
		switch {
		case q.op == becomes || q.op == store:
			args = []operand{q.result, q.first}
		case q.result.label != 0:
			args = append(slices.DeleteFunc(args, func(o operand) bool { return o == operand{} }), operand{})
		}
		rows.Add(strconv.Itoa(i+1), q.op, text(args[0]), text(args[1]))
	}
	return rows
}
