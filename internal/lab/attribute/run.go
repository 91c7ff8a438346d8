package attribute

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"pl0i/internal/lab/grammar"
	"pl0i/internal/runtime/textio"
	"pl0i/internal/text/diag"
	"pl0i/internal/text/result"
	"pl0i/internal/text/source"
	"pl0i/internal/text/spell"
	"pl0i/internal/typed"
	"pl0i/internal/typed/types"
)

// A preset is a value for a variable of the preamble, in place of its first one.
type preset struct {
	variable *typed.Symbol
	value    types.Value
}

// Preset reads "NAME=VALUE", where the value is written as for "read".
func (l *Language) Preset(ctx context.Context, assignment string) error {
	name, text, found := strings.Cut(assignment, "=")
	if !found {
		return fmt.Errorf("%s is not NAME=VALUE", source.Quote(assignment))
	}
	var names []string
	for _, symbol := range l.code.scope.Symbols() {
		if symbol.Kind == typed.Variable && symbol.Type.Scalar() {
			names = append(names, symbol.Name)
		}
	}
	if !slices.Contains(names, name) {
		hint := spell.Hint(spell.Nearest(name, slices.Values(names)))
		return errors.New(strings.TrimSuffix("the preamble has no scalar variable "+source.Quote(name)+"; "+hint, "; "))
	}
	p := preset{l.code.scope.Exact(name), types.Value{Text: text}}
	if p.variable.Type != types.String {
		if len(strings.Fields(text)) != 1 {
			return fmt.Errorf("%s takes one value", source.Quote(name))
		}
		input := textio.Input{Lines: (&source.Text{Content: text}).Lines()}
		var err error
		if p.value, err = input.Read(ctx, p.variable.Type, name); err != nil {
			return err
		}
	}
	l.presets = append(l.presets, p)
	return nil
}

// Run parses text and runs the actions as it goes, so what they print before an
// error stands. With Options.Tree it returns the derivation tree with the attributes' values.
func (l *Language) Run(ctx context.Context, text *source.Text) (*result.Node, error) {
	output := l.options.Output
	defer func(was bool) { output.Pascal = was }(output.Pascal)
	output.Pascal = l.code.writeln

	in, fault := l.lexicon.scan(text)
	if err := in.CheckLength(); err != nil {
		return nil, err
	}
	e := &evaluation{Language: l, input: in}
	err := e.start(ctx)
	if err == nil {
		err = e.parse(ctx, fault)
	}
	if err == nil {
		err = e.printResults(ctx)
	}
	if err = cmp.Or(err, output.CloseLine()); err != nil || !l.options.Tree {
		return nil, err
	}
	return e.draw(), nil
}

func (e *evaluation) start(ctx context.Context) error {
	if e.declarations == nil {
		return nil
	}
	err := e.code.run(ctx, e.declarations)
	for _, p := range e.presets {
		err = cmp.Or(err, e.code.machine.Assign(p.variable, 0, p.variable.Type, p.value))
	}
	if err == nil {
		err = e.code.run(ctx, e.opening)
	}
	if c, complained := errors.AsType[*complaint](err); complained {
		return e.errorf(diag.Runtime, source.Span{Start: e.preamble.Start, End: e.preamble.Start + 1}, "%s", c.message).Err()
	}
	return err
}

// printResults prints the attributes of the root, which are the meaning of the text.
func (e *evaluation) printResults(ctx context.Context) error {
	s, output := e.shapes[e.root.symbol], e.options.Output
	if e.translates {
		if err := cmp.Or(output.CloseLine(), e.printOutput()); err != nil {
			return err
		}
	}
	record := datum(s, e.root.values)
	for _, a := range s.attributes {
		if _, err := fmt.Fprintf(output, "%s.%s = ", e.grammar.Label(e.root.symbol), a.Name); err != nil {
			return err
		}
		if err := output.Line(ctx, record.Part(a.Type, a.Offset)); err != nil {
			return err
		}
	}
	return nil
}

// printOutput prints the output symbols with their attributes, as in v[result = 3].
func (e *evaluation) printOutput() error {
	for stack := []*instance{e.root}; !e.method.topDown() && len(stack) > 0; {
		n := stack[len(stack)-1]
		if stack = stack[:len(stack)-1]; e.grammar.IsOutput(n.symbol) {
			e.output = append(e.output, n)
		}
		for _, child := range slices.Backward(n.children) {
			stack = append(stack, child)
		}
	}
	texts := make([]string, len(e.output))
	for i, n := range e.output {
		var values []string
		for s := e.shapes[n.symbol]; len(values) < len(s.attributes); {
			a := s.attributes[len(values)]
			text := n.values[a.Offset].Text
			if a.Type != types.String {
				text = datum(s, n.values).Part(a.Type, a.Offset).Brief(maxCells)
			}
			values = append(values, a.Name+" = "+text)
		}
		if texts[i] = e.grammar.Name(n.symbol).Text; values != nil {
			texts[i] += "[" + strings.Join(values, ", ") + "]"
		}
	}
	_, err := fmt.Fprintln(e.options.Output, "Output:", cmp.Or(strings.Join(texts, " "), grammar.Epsilon))
	return err
}

const longestValue = 60 // characters

// draw returns the derivation tree, each node labelled with its attributes.
func (e *evaluation) draw() *result.Node {
	type pair struct {
		from *instance
		to   *result.Node
	}
	root := result.NewNode("")
	for queue := []pair{{e.root, root}}; len(queue) > 0; queue = queue[1:] {
		n, node := queue[0].from, queue[0].to
		if node.Label = e.label(n); n.scheme != nil && len(n.children) == 0 {
			node.Children = []*result.Node{result.NewNode(grammar.Epsilon)}
		}
		for _, child := range n.children {
			drawn := result.NewNode("")
			node.Children, queue = append(node.Children, drawn), append(queue, pair{child, drawn})
		}
	}
	return root
}

// label marks an inherited attribute with the way it flows, down, and a synthesized one with up.
func (e *evaluation) label(n *instance) string {
	s, parts := e.shapes[n.symbol], []string{e.grammar.Label(n.symbol)}
	attributes := s.attributes
	if s.class != classCount {
		attributes = attributes[:1] // the others only say where the value came from
	}
	record := datum(s, n.values)
	for _, arrow := range [...]string{"↓", "↑"} {
		for _, a := range attributes {
			if a.inherited == (arrow == "↓") {
				parts = append(parts, arrow+a.Name+" = "+record.Part(a.Type, a.Offset).Brief(longestValue))
			}
		}
	}
	return strings.Join(parts, "  ")
}

// datum lays values out as a machine would, so that they print as a program's do.
func datum(s *shape, values []types.Value) types.Datum {
	cells := make([]int64, len(values))
	for i, value := range values {
		switch s.cells[i] {
		case types.Real:
			cells[i] = int64(math.Float64bits(value.Real))
		case types.String:
			cells[i] = int64(i)
		default:
			cells[i] = value.Int
		}
	}
	return types.Datum{Type: s.record, Cells: cells, Text: func(cell int64) string { return values[cell].Text }}
}
