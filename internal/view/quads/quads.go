// Package quads takes a body and gives three-address code: an operator, two
// arguments and a result to a row. Triples are the same rows, with a row's
// number standing for the temporary that it would set. The optimiser is a few
// passes from rows to rows, so each can be shown beside the one before.
package quads

import (
	"strconv"

	"pl0i/internal/text/result"
	"pl0i/internal/typed"
	"pl0i/internal/typed/types"
	"pl0i/internal/view/flow"
)

// An operand is a name, a constant, a variable, a temporary or a label. The zero value is none.
type operand struct {
	text      string
	constant  *types.Type // if it is one, with its value
	value     types.Value
	variable  *typed.Symbol // whose value it is, which may change
	temporary int
	label     flow.Label
	addressOf bool
}

func literal(text string) operand { return operand{text: text} }

func constant(t *types.Type, value types.Value) operand {
	return operand{text: t.Describe(value), constant: t, value: value}
}

func number(n int64) operand { return constant(types.Integer, types.Value{Int: n}) }

// The operators that triples or the optimiser treat in a way of their own.
const (
	becomes     = ":="
	load        = "load"
	store       = "store"
	jump        = "JMP"
	jumpIfFalse = "JIF"
	jumpIfTrue  = "JIT"
	leave       = "return"
	noMatch     = "nomatch"
	mark        = "" // no row, but the place of the label in its result
)

// An effect is what a row does beside setting its result, mildest first.
type effect uint8

const (
	none      effect = iota
	overflows        // it may fail, though only on huge values
	fails            // it may fail
	acts             // it jumps, stores, prints, or asks the machine
	calls            // it may change any variable
)

type quad struct {
	op                    string
	first, second, result operand
	at                    result.Place

	id     int // stays while the row stays in its place
	effect effect
	// fold, if set, gives the result for constant arguments.
	fold     func(first, second types.Value) (operand, error)
	commutes bool
	reaches  *typed.Symbol // what a load or store reads or writes; nil for the heap
	wanted   bool          // its result is the value of the whole entry
}

// sets reports whether the result is a variable or temporary that q changes.
func (q *quad) sets() bool { return q.op != store && q.result.label == 0 && q.result != operand{} }

func (q *quad) jumps() bool { return q.op != mark && q.result.label != 0 }

// reads returns the operands whose values q takes.
func (q *quad) reads() []*operand {
	if q.op == store {
		return []*operand{&q.first, &q.result}
	}
	return []*operand{&q.first, &q.second}
}

// Code is a body as three-address code. Its rows count from 1, and a jump to
// one past the last leaves it.
type Code struct {
	quads    []quad
	body     *flow.Body
	notation flow.Notation
	// The highest numbers that have been given out.
	temporaries, ids int
}

// rows returns the quadruples with no marks among them, and each jump patched with a row's number.
func (c *Code) rows() (rows []quad) {
	numbers := map[flow.Label]int{}
	for _, q := range c.quads {
		if q.op == mark {
			numbers[q.result.label] = len(rows) + 1
		} else {
			rows = append(rows, q)
		}
	}
	for i, q := range rows {
		if q.jumps() {
			rows[i].result.text = strconv.Itoa(numbers[q.result.label])
		}
	}
	return rows
}

// Quadruples returns the code with its temporaries named and its jumps patched.
func (c *Code) Quadruples() *result.Table {
	rows := result.NewTable("#", "OP", "ARG 1", "ARG 2", "RESULT").AlignRight(0)
	for i, q := range c.rows() {
		rows.AddAt(q.at, strconv.Itoa(i+1), q.op, c.text(q.first), c.text(q.second), c.text(q.result))
	}
	return rows
}

func (c *Code) text(o operand) string {
	if o.temporary != 0 {
		o.text = c.notation.Temporary(o.temporary)
	}
	if o.addressOf {
		return "&" + o.text
	}
	return o.text
}

// Triples returns the code with references to rows in place of temporaries.
func (c *Code) Triples() *result.Table {
	quads := c.rows()
	refer := c.references(quads)
	rows := result.NewTable("#", "OP", "ARG 1", "ARG 2").AlignRight(0)
	for i, q := range quads {
		first, second := q.first, q.second
		switch {
		case q.op == becomes || q.op == store:
			first, second = q.result, q.first
		case q.op == jump:
			first = q.result
		case q.jumps():
			second = q.result
		}
		rows.AddAt(q.at, strconv.Itoa(i+1), q.op, refer(first), refer(second))
	}
	return rows
}

// references returns a function that writes an operand of a triple. A temporary
// that ":=" sets is no one row's result, so it keeps a name.
func (c *Code) references(rows []quad) func(operand) string {
	resultOf, renumbered := map[int]int{}, map[int]int{}
	for i, q := range rows {
		switch t := q.result.temporary; {
		case t == 0 || !q.sets():
		case q.op != becomes:
			resultOf[t] = i + 1
		case renumbered[t] == 0:
			renumbered[t] = len(renumbered) + 1
		}
	}
	return func(o operand) string {
		if o.label != 0 {
			return "(" + o.text + ")"
		}
		if row := resultOf[o.temporary]; row != 0 {
			return c.text(operand{text: "(" + strconv.Itoa(row) + ")", addressOf: o.addressOf})
		}
		o.temporary = renumbered[o.temporary]
		return c.text(o)
	}
}
