package asm

import (
	"strconv"

	"pl0i/internal/ast"
)

// This file is Sethi and Ullman's ordering, for one register. Nothing that is
// covered has a side effect, so operands may be evaluated in any order.

// A node is an operand that an instruction can name, or an operation.
type node struct {
	operand string

	op ast.Op
	// AX gets inAX, and the instruction names other. They are the right and
	// the left operand if swapped.
	inAX, other *node
	swapped     bool
	temporaries int // that it needs
}

func immediate(n int64) *node { return &node{operand: strconv.FormatInt(n, 10)} }

func (n *node) simple() bool { return n.operand != "" }

// combine returns left op right, with the operands in the cheaper order.
func combine(op ast.Op, left, right *node) *node {
	n := &node{op: op, inAX: left, other: right, temporaries: cost(left, right)}
	switch swapped := cost(right, left); {
	case op == ast.Mod && left.simple():
	case op == ast.Mod && right.simple(): // the dividend waits, as it is used twice
		n.temporaries = max(left.temporaries, 1)
	case op == ast.Mod: // so is the divisor
		n.swapped = left.temporaries > right.temporaries
		n.temporaries = max(2, left.temporaries, right.temporaries, min(left.temporaries, right.temporaries)+1)
	case op == ast.Divide: // it cannot be turned round, so a dividend that goes first must wait too
		if parked := max(2, left.temporaries, right.temporaries+1); parked < n.temporaries {
			n.swapped, n.temporaries = true, parked
		}
	case swapped < n.temporaries, swapped == n.temporaries && left.simple() && !right.simple():
		n.inAX, n.other, n.swapped, n.temporaries = right, left, true, swapped
	}
	return n
}

// cost counts the temporaries if other is evaluated first, and waits for inAX.
func cost(inAX, other *node) int {
	if other.simple() {
		return inAX.temporaries
	}
	return max(other.temporaries, inAX.temporaries+1)
}

// A task is a line to emit, or a node to load while some temporaries are held.
type task struct {
	line string
	node *node
	held int
}

// load leaves the value of root in AX. It keeps its own stack, since a long
// sum nests without limit.
func (t *translator) load(root *node) {
	for waiting := []task{{node: root}}; len(waiting) > 0; {
		next := waiting[len(waiting)-1]
		waiting = waiting[:len(waiting)-1]
		switch {
		case next.node == nil:
			t.emit("%s", next.line)
		case next.node.simple():
			t.emit("MOV AX, %s", next.node.operand)
		default:
			p := plan{translator: t, held: next.held}
			p.operation(next.node)
			for i := len(p.tasks) - 1; i >= 0; i-- {
				waiting = append(waiting, p.tasks[i])
			}
		}
	}
}

// A plan is the tasks of one operation, in order.
type plan struct {
	*translator
	held  int
	tasks []task
}

// withAX applies an instruction to AX, which MUL and DIV leave unnamed, as on the 8086.
func (p *plan) withAX(mnemonic, operand string) {
	if mnemonic != "MUL" && mnemonic != "DIV" {
		operand = "AX, " + operand
	}
	p.tasks = append(p.tasks, task{line: mnemonic + " " + operand})
}

func (p *plan) intoAX(n *node) { p.tasks = append(p.tasks, task{node: n, held: p.held}) }

// park returns an operand with the value of n, which is a temporary unless n is simple.
func (p *plan) park(n *node) string {
	if n.simple() {
		return n.operand
	}
	p.intoAX(n)
	p.held++
	temporary := "[" + p.notation.Temporary(p.held) + "]"
	p.tasks = append(p.tasks, task{line: "MOV " + temporary + ", AX"})
	return temporary
}

func (p *plan) operation(n *node) {
	if n.op == ast.Mod || n.op == ast.Divide && n.swapped {
		p.division(n)
		return
	}
	other := p.park(n.other)
	p.intoAX(n.inAX)
	switch {
	case n.op.Compares():
		p.withAX("CMP", other)
	case n.op == ast.Subtract && n.swapped: // a - b is -b + a
		p.withAX("MUL", "-1")
		p.withAX("ADD", other)
	default:
		p.withAX([...]string{ast.Add: "ADD", ast.Subtract: "SUB", ast.Multiply: "MUL", ast.Divide: "DIV"}[n.op], other)
	}
}

// division parks both operands, the dividend first if swapped. The machine has
// no remainder, so a mod b is a - a / b * b.
func (p *plan) division(n *node) {
	var dividend, divisor string
	if n.swapped {
		dividend = p.park(n.inAX)
	}
	divisor = p.park(n.other)
	if !n.swapped {
		dividend = p.park(n.inAX)
	}
	if n.swapped || n.inAX.simple() {
		p.withAX("MOV", dividend) // otherwise it is still in AX
	}
	p.withAX("DIV", divisor)
	if n.op == ast.Mod {
		p.withAX("MUL", divisor)
		p.withAX("MUL", "-1")
		p.withAX("ADD", dividend)
	}
}
