package parsing

import (
	"context"
	"errors"

	"pl0i/internal/lab/grammar"
	"pl0i/internal/text/diag"
)

// ErrConflicts refuses to run a table that has two actions in a cell.
var ErrConflicts = errors.New("a table with conflicts cannot be run")

// An Entry is one place of a parser's stack.
type Entry struct {
	*Node
	State int // in a parser that has states
}

// Reduced returns what is left of a stack without a rule's right side, and the node that replaces that.
func Reduced(stack []Entry, rule *grammar.Rule) ([]Entry, *Node) {
	node, base := &Node{Symbol: rule.Left, Rule: rule}, len(stack)-len(rule.Right)
	for _, entry := range stack[base:] {
		node.Children = append(node.Children, entry.Node)
	}
	return stack[:base], node
}

// A Step is what a parser sees and what it is about to do. Its stack, bottom
// first and from "#", is good only during the observer's call.
type Step struct {
	Stack    []Entry
	Position int // of the next token
	Action   Action
}

// An Observer is told of each step of a parser.
type Observer func(Step)

// A Run is the bookkeeping of one parse.
type Run struct {
	Input
	Context  context.Context
	Observer Observer // or nil
	Stack    []Entry
	Position int

	steps int
	idle  int // steps since a token was last taken
}

const (
	// maxIdle ends a parser that reduces empty rules for ever, or builds a tree of exponential size.
	maxIdle = 200_000
	// maxSteps bounds the memory of a tree.
	maxSteps = 10_000_000
)

// Do announces an action. It returns an error if the parse must stop instead.
func (r *Run) Do(action Action) error {
	if r.idle++; action.Move == Match || action.Move == Push || action.Move == Shift {
		r.idle = 0
	}
	// Closing a long right-recursive list takes steps in proportion to its length.
	if r.idle > maxIdle+20*r.Position {
		return r.Reject(diag.Errorf(diag.Syntax, r.Text, r.At(r.Position).Span, "the parser has made 200,000 steps here without reading a symbol"))
	}
	if r.steps++; r.steps > maxSteps {
		return r.Reject(diag.Errorf(diag.Syntax, r.Text, r.At(r.Position).Span, "the parse passes the limit of 10,000,000 steps here"))
	}
	if r.Observer != nil {
		r.Observer(Step{r.Stack, r.Position, action})
	}
	if r.Context.Err() != nil {
		return context.Cause(r.Context)
	}
	return nil
}

// Reject announces the step that fails, and returns fault as an error.
func (r *Run) Reject(fault *diag.Diagnostic) error {
	if r.Observer != nil {
		r.Observer(Step{r.Stack, r.Position, Action{Move: Reject}})
	}
	return fault.Err()
}

// Top returns the top of the stack.
func (r *Run) Top() Entry { return r.Stack[len(r.Stack)-1] }
