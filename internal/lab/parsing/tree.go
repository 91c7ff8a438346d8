package parsing

import (
	"context"
	"errors"

	"pl0i/internal/diag"
	"pl0i/internal/lab/grammar"
	"pl0i/internal/source"
)

// ErrConflicts refuses to run a table that has two actions in a cell.
var ErrConflicts = errors.New("a table with conflicts cannot be run")

// A Node of a derivation tree is a terminal of the input, or a nonterminal with its rule.
type Node struct {
	Symbol   grammar.Symbol
	Rule     *grammar.Rule // nil for a terminal
	Children []*Node       // one for each symbol of Rule.Right
	// Span is the input that the node covers. If that is none, it is empty and lies at the next token.
	Span source.Span
}

// Cover sets the span of n from its children's, with next as the token after them.
func (n *Node) Cover(next Token) {
	n.Span = source.Span{Start: next.Span.Start, End: next.Span.Start}
	found := false
	for _, child := range n.Children {
		if child.Span.Start < child.Span.End {
			if !found {
				n.Span, found = child.Span, true
			}
			n.Span = n.Span.To(child.Span)
		}
	}
}

// Parts returns the children of n with a leaf for each output symbol among them.
func (n *Node) Parts(g *grammar.Grammar) []*Node {
	if n.Rule == nil || len(n.Rule.Items) == len(n.Children) {
		return n.Children
	}
	parts, children := make([]*Node, len(n.Rule.Items)), n.Children
	for i, item := range n.Rule.Items {
		if g.IsOutput(item.Symbol) {
			parts[i] = &Node{Symbol: item.Symbol}
		} else {
			parts[i], children = children[0], children[1:]
		}
	}
	return parts
}

// Walk calls enter before the parts of each node and leave after them. Either may be nil.
func (n *Node) Walk(g *grammar.Grammar, enter, leave func(*Node)) {
	type visit struct {
		node    *Node
		entered bool
	}
	for stack := []visit{{node: n}}; len(stack) > 0; {
		top := &stack[len(stack)-1]
		if top.entered {
			if stack = stack[:len(stack)-1]; leave != nil {
				leave(top.node)
			}
			continue
		}
		if top.entered = true; enter != nil {
			enter(top.node)
		}
		parts := top.node.Parts(g)
		for i := range parts {
			stack = append(stack, visit{node: parts[len(parts)-1-i]})
		}
	}
}

// LeftParse returns the rule numbers of the leftmost derivation.
func (n *Node) LeftParse(g *grammar.Grammar) (numbers []int) {
	n.Walk(g, collectRules(&numbers), nil)
	return numbers
}

// RightParse returns the rule numbers of the rightmost derivation, last first.
func (n *Node) RightParse(g *grammar.Grammar) (numbers []int) {
	n.Walk(g, nil, collectRules(&numbers))
	return numbers
}

func collectRules(numbers *[]int) func(*Node) {
	return func(n *Node) {
		if n.Rule != nil {
			*numbers = append(*numbers, n.Rule.Number)
		}
	}
}

// Output returns the output symbols under n, left to right and without their "@".
func (n *Node) Output(g *grammar.Grammar) []string {
	output := []string{}
	n.Walk(g, func(n *Node) {
		if g.IsOutput(n.Symbol) {
			output = append(output, g.Name(n.Symbol).Text)
		}
	}, nil)
	return output
}

// An Entry is one place of a parser's stack.
type Entry struct {
	*Node
	State int // in a parser that has states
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

	idle int // steps since a token was last taken
}

// maxIdle ends a parser that reduces empty rules for ever, or builds a tree of exponential size.
const maxIdle = 200_000

// Do announces an action. It returns an error if the parse must stop instead.
func (r *Run) Do(action Action) error {
	if r.idle++; action.Move == Match || action.Move == Push || action.Move == Shift {
		r.idle = 0
	}
	// Closing a long right-recursive list takes steps in proportion to its length.
	if r.idle > maxIdle+20*r.Position {
		return r.Reject(diag.Errorf(diag.Syntax, r.Text, r.At(r.Position).Span, "the parser has made 200,000 steps here without reading a symbol"))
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
