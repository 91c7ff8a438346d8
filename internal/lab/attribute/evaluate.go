package attribute

import (
	"context"
	"errors"

	"pl0i/internal/lab/grammar"
	"pl0i/internal/lab/parsing"
	"pl0i/internal/text/diag"
	"pl0i/internal/text/source"
	"pl0i/internal/typed/types"
)

// An instance is a node of the derivation tree, with its attributes' values cell by cell.
type instance struct {
	symbol   grammar.Symbol
	values   []types.Value
	scheme   *scheme
	children []*instance
	parsed   int           // of the children
	first    int           // token
	node     *parsing.Node // if the actions run on a tree
	mark     *mark
}

func (n *instance) at(place int) *instance {
	if place == 0 {
		return n
	}
	return n.children[place-1]
}

// An evaluation follows a parser's steps with a stack of its own: top-down, the
// nodes that are open; bottom-up, those that wait for their parent.
type evaluation struct {
	*Language
	input  parsing.Input
	stack  []*instance
	root   *instance
	read   int         // tokens
	held   int64       // bytes of nodes and attributes
	output []*instance // the output symbols that a top-down run has passed
}

// What a run is charged, in bytes. The parser keeps its own node to the end.
const (
	valueSize = 32
	nodeSize  = 160
)

func (e *evaluation) follow(ctx context.Context, action parsing.Action) error {
	switch action.Move {
	case parsing.Expand:
		n := e.next()
		n.scheme, n.first = e.schemes[action.Rule.Number-1], e.read
		for _, item := range action.Rule.Items {
			n.children = append(n.children, e.newInstance(item.Symbol))
		}
		if n.node != nil {
			for i, part := range n.node.Parts(e.grammar) {
				n.children[i].node = part
			}
		}
		e.stack = append(e.stack, n)
		return e.advance(ctx)
	case parsing.Match:
		e.leaf(e.next())
		e.stack[len(e.stack)-1].parsed++
		return e.advance(ctx)
	case parsing.Emit:
		e.output, e.held = append(e.output, e.next()), e.held+nodeSize
		e.stack[len(e.stack)-1].parsed++
		return e.advance(ctx)
	case parsing.Push, parsing.Shift:
		n := e.newInstance(e.input.Tokens[e.read].Symbol)
		e.leaf(n)
		e.stack = append(e.stack, n)
	case parsing.Reduce:
		n, base := e.newInstance(action.Rule.Left), len(e.stack)-len(action.Rule.Right)
		n.scheme, n.first = e.schemes[action.Rule.Number-1], e.read
		if base < len(e.stack) {
			n.first = e.stack[base].first
		}
		parsed := e.stack[base:]
		for _, item := range action.Rule.Items {
			if e.grammar.IsOutput(item.Symbol) {
				n.children = append(n.children, e.newInstance(item.Symbol))
			} else {
				n.children, parsed = append(n.children, parsed[0]), parsed[1:]
			}
		}
		e.stack, e.root = append(e.stack[:base], n), n
		for _, stage := range n.scheme.stages {
			if err := e.perform(ctx, n, stage); err != nil {
				return err
			}
		}
		e.finish(n)
	}
	return nil
}

// next returns the node that a top-down parser works on next.
func (e *evaluation) next() *instance {
	if len(e.stack) == 0 {
		return e.root
	}
	open := e.stack[len(e.stack)-1]
	return open.children[open.parsed]
}

// advance performs the stage that the innermost open node has reached, and closes the nodes that are complete.
func (e *evaluation) advance(ctx context.Context) error {
	for {
		n := e.stack[len(e.stack)-1]
		if len(e.stack) == 1 && n.parsed == len(n.children) && e.read < len(e.input.Tokens) {
			return nil // the parser is about to reject what is left, so there is no result
		}
		if err := e.perform(ctx, n, n.scheme.stages[n.parsed]); err != nil || n.parsed < len(n.children) {
			return err
		}
		e.finish(n)
		if e.stack = e.stack[:len(e.stack)-1]; len(e.stack) == 0 {
			return nil
		}
		e.stack[len(e.stack)-1].parsed++
	}
}

func (e *evaluation) newInstance(symbol grammar.Symbol) *instance {
	cells := len(e.shapes[symbol].cells)
	e.held += nodeSize + int64(cells)*valueSize
	return &instance{symbol: symbol, values: make([]types.Value, cells)}
}

// leaf takes the next token.
func (e *evaluation) leaf(n *instance) {
	n.first = e.read
	e.read++
	if c := e.shapes[n.symbol].class; c != classCount {
		text := e.input.Text.Slice(e.input.Tokens[n.first].Span)
		value, _ := e.lexicon.value(c, text) // the scanner has tried it
		for i, v := range [...]types.Value{value, {Text: text}, {Int: int64(e.read)}} {
			e.set(&n.values[i], v)
		}
	}
}

func (e *evaluation) set(cell *types.Value, value types.Value) {
	e.held += int64(len(value.Text) - len(cell.Text))
	*cell = value
}

func (e *evaluation) finish(n *instance) {
	// Bottom-up, the order of the output is known only from the whole tree.
	if e.options.Tree || e.translates && !e.method.topDown() {
		return
	}
	for _, child := range n.children {
		for _, value := range child.values {
			e.held -= int64(valueSize + len(value.Text))
		}
	}
	n.children = nil
}

// cells returns the attribute in a slot of n's rule, and its values.
func (e *evaluation) cells(n *instance, s slot) (attribute, []types.Value) {
	owner := n.at(s.place)
	a := e.shapes[owner.symbol].attributes[s.attribute]
	return a, owner.values[a.Offset : a.Offset+a.Type.Size]
}

func (e *evaluation) perform(ctx context.Context, n *instance, s stage) error {
	for _, c := range s.copies {
		_, to := e.cells(n, c.to)
		_, from := e.cells(n, c.from)
		for i, value := range from {
			e.set(&to[i], value)
		}
	}
	for _, a := range s.actions {
		if err := e.act(ctx, n, a); err != nil {
			return e.pin(err, n)
		}
		if err := e.loop(n, a); err != nil {
			return err
		}
	}
	if e.held > e.options.MaxMemory {
		return diag.Errorf(diag.Runtime, e.input.Text, e.input.At(e.read).Span, "out of memory: the tree and its attributes would pass the limit here").
			WithHint("--max-memory sets the limit").Err()
	}
	return nil
}

// act runs an action with the attributes that it names in their variables.
func (e *evaluation) act(ctx context.Context, n *instance, a *action) error {
	for _, b := range a.loads {
		attribute, values := e.cells(n, b.slot)
		cellTypes := e.shapes[n.at(b.place).symbol].cells[attribute.Offset:]
		for i, value := range values {
			if err := e.code.machine.Assign(b.variable, attribute.Offset+i, cellTypes[i], value); err != nil {
				return e.errorf(diag.Runtime, a.span, "%v", err).Err()
			}
		}
	}
	if err := e.code.run(ctx, a.entry); err != nil {
		return err
	}
	for _, b := range a.stores {
		attribute, values := e.cells(n, b.slot)
		cellTypes, record := e.shapes[n.at(b.place).symbol].cells, e.code.machine.Value(b.variable)
		for i := range values {
			e.set(&values[i], record.Part(cellTypes[attribute.Offset+i], attribute.Offset+i).Scalar())
		}
	}
	return nil
}

// pin puts an action's complaint in the text, and adds the text to the action's own failure.
func (e *evaluation) pin(err error, n *instance) error {
	span := source.Span{Start: e.input.At(n.first).Span.Start, End: e.input.At(n.first).Span.Start}
	if e.read > n.first {
		span = span.To(e.input.At(e.read - 1).Span)
	}
	if c, complained := errors.AsType[*complaint](err); complained {
		if 0 < c.position && c.position <= int64(len(e.input.Tokens)) {
			span = e.input.Tokens[c.position-1].Span
		}
		return diag.Errorf(diag.Runtime, e.input.Text, span, "%s", c.message).Err()
	}
	for _, d := range diag.From(err) {
		d.WithNote("the action ran for this text, at "+diag.Place(e.input.Text, span), e.input.Text, span)
	}
	return err
}
