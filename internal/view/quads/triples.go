package quads

import (
	"strconv"

	"pl0i/internal/table"
)

// Triples returns the code with references to rows in place of temporaries.
func (c *Code) Triples() *table.Table {
	refer := c.references()
	rows := table.New("#", "OP", "ARG 1", "ARG 2").AlignRight(0)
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
		rows.Add(strconv.Itoa(i+1), q.op, refer(first), refer(second))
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
