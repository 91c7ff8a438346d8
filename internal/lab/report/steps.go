package report

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"pl0i/internal/lab/class"
	"pl0i/internal/lab/grammar"
	"pl0i/internal/lab/parsing"
	"pl0i/internal/text/result"
	"pl0i/internal/text/style"
)

// Steps records a parse, to show it as a table or as nested calls.
type Steps struct {
	*Page
	parser *class.Table
	input  parsing.Input
	rows   []stepRow
	count  int
	tape   []string // what has been written: output symbols, or else the numbers of rules
	depths []int    // in an LL parse, how many calls are open around each symbol of the stack
}

type stepRow struct {
	stack, input, output strip
	action               parsing.Action
	top                  grammar.Symbol
	next                 string
	depth                int
}

// Steps returns an empty record of the parse of in.
func (p *Page) Steps(parser *class.Table, in parsing.Input) *Steps {
	return &Steps{Page: p, parser: parser, input: in, depths: []int{0, 0}}
}

// Observe records a step.
func (s *Steps) Observe(step parsing.Step) {
	if s.count++; s.count > mostRows {
		return
	}
	top := step.Stack[len(step.Stack)-1]
	row := stepRow{stack: s.stack(step.Stack), input: s.rest(s.input, step.Position), action: step.Action, top: top.Symbol}
	row.next = row.input.symbols[0]
	if s.parser.Class.TopDown() {
		row.depth = s.descend(step.Action)
	}
	s.write(step)
	row.output = newStrip(s.tape, keepEnd)
	s.rows = append(s.rows, row)
}

func (s *Steps) stack(entries []parsing.Entry) strip {
	var labels []string
	for _, entry := range entries[max(len(entries)-mostSymbols-1, 0):] {
		label := s.g.Label(entry.Symbol)
		if s.parser.Class.HasStates() {
			label = strings.TrimPrefix(label+" "+strconv.Itoa(entry.State), "# ")
		}
		labels = append(labels, label)
	}
	if s.parser.Class.TopDown() {
		slices.Reverse(labels)
		return newStrip(labels, keepStart)
	}
	return newStrip(labels, keepEnd)
}

// rest returns the input from a position on, with its end marker.
func (p *Page) rest(in parsing.Input, position int) strip {
	var labels []string
	for i := position; i <= min(len(in.Tokens), position+mostSymbols); i++ {
		if token := in.At(i); token.Symbol == grammar.Unknown {
			labels = append(labels, in.Text.Slice(token.Span))
		} else {
			labels = append(labels, p.g.Label(token.Symbol))
		}
	}
	return newStrip(labels, keepStart)
}

// descend keeps depths in step with the stack, and returns the depth of its top.
func (s *Steps) descend(action parsing.Action) int {
	last := len(s.depths) - 1
	depth := s.depths[last]
	if action.Move == parsing.Skip {
		return depth
	}
	if s.depths = s.depths[:last]; action.Move == parsing.Expand {
		s.depths = append(s.depths, slices.Repeat([]int{depth + 1}, len(action.Rule.Items))...)
	}
	return depth
}

// write brings the tape to where it is after a step.
func (s *Steps) write(step parsing.Step) {
	switch action := step.Action; {
	case !s.g.Translates() && action.Rule != nil:
		s.tape = append(s.tape, strconv.Itoa(action.Rule.Number))
	case action.Move == parsing.Emit:
		s.tape = append(s.tape, s.g.Name(step.Stack[len(step.Stack)-1].Symbol).Text)
	case action.Move == parsing.Reduce:
		// A reduction can put output before or between that of its parts, so all is written anew.
		kept, reduced := parsing.Reduced(step.Stack, action.Rule)
		s.tape = nil
		for _, entry := range kept {
			s.tape = append(s.tape, entry.Output(s.g)...)
		}
		s.tape = append(s.tape, reduced.Output(s.g)...)
	}
}

func (s *Steps) action(row stepRow) string {
	switch move := row.action.Move; move {
	case parsing.Expand, parsing.Reduce:
		return row.action.String() + ": " + s.g.Show(row.action.Rule)
	case parsing.Shift:
		return row.action.String() + ": shift " + row.next
	case parsing.Push:
		return "push " + row.next
	case parsing.Skip:
		return row.action.String() + " " + row.next
	case parsing.Match, parsing.Emit, parsing.Pop:
		return row.action.String() + " " + s.g.Label(row.top)
	}
	return row.action.String()
}

// Table shows the steps, and the tree if there is one: beside them on a screen that has room.
func (s *Steps) Table(tree *parsing.Node) {
	if tree == nil {
		s.writeRows(s.Page)
		return
	}
	s.beside(s.sheet.Width, s.writeRows, func(p *Page) { p.Tree(tree) })
}

// writeRows gives each step a row: the stack and the input before it, and the output after it.
func (s *Steps) writeRows(p *Page) {
	rows := make([][]strip, len(s.rows))
	for i, row := range s.rows {
		rows[i] = []strip{row.stack, row.input, newStrip(strings.Fields(s.action(row)), keepStart), row.output}
	}
	t := result.NewTable("STACK", "INPUT", "ACTION", "OUTPUT").AlignRight(1)
	if s.parser.Class.TopDown() {
		t.AlignRight(0, 1)
	}
	p.stripTable(t, rows)
	p.cutShort(mostRows, s.count, "steps")
}

// Calls shows an LL parse as recursive descent makes it.
func (s *Steps) Calls() {
	const deepestIndent = 16
	var rows [][]strip
	for _, row := range s.rows {
		call, choice := "expect "+s.g.Label(row.top), ""
		switch {
		case s.g.IsNonterminal(row.top):
			call, choice = s.g.Label(row.top)+"()", s.action(row)
		case row.action.Move == parsing.Emit:
			call = s.action(row)
		case row.top == grammar.Bottom:
			call, choice = "expect $", s.action(row)
		case row.action.Move >= parsing.Reject:
			choice = s.action(row)
		}
		indent := strings.Repeat("· ", min(row.depth, deepestIndent))
		if row.depth > deepestIndent {
			indent += "[" + strconv.Itoa(row.depth) + "] "
		}
		rows = append(rows, []strip{{symbols: []string{indent + call}}, row.input, newStrip(strings.Fields(choice), keepStart)})
	}
	s.stripTable(result.NewTable("CALL", "INPUT", "ACTION").AlignRight(1), rows)
	s.cutShort(mostRows, s.count, "steps")
}

// Accepted shows the parse and the translation.
func (s *Steps) Accepted(tree *parsing.Node) {
	title := "Right parse: "
	if s.parser.Class.TopDown() {
		title = "Left parse: "
	}
	s.Say(style.Strong, "Accepted.")
	s.numbers(title, s.parser.RuleOrder(tree))
	if s.g.Translates() {
		s.Output(tree.Output(s.g))
	}
}

func (p *Page) numbers(title string, numbers []int) {
	p.hanging(style.Plain, title, strings.Trim(fmt.Sprint(numbers), "[]"))
}

// Output shows a translation.
func (p *Page) Output(symbols []string) {
	p.hanging(style.Plain, "Output: ", cmp.Or(strings.Join(symbols, " "), grammar.Epsilon))
}

// Past so many nodes, each further branch of a tree is drawn as an ellipsis.
const (
	mostTextNodes = 2_000
	mostDotNodes  = 100_000
)

// picture labels a tree level by level. A nonterminal has the number of its rule.
func (p *Page) picture(root *parsing.Node, most int) *result.Node {
	nodes, pictures := []*parsing.Node{root}, []*result.Node{{}}
	for i := 0; i < len(nodes); i++ {
		node, picture := nodes[i], pictures[i]
		if picture.Label = p.g.Label(node.Symbol); node.Rule == nil {
			continue
		}
		picture.Label += fmt.Sprintf(" (%d)", node.Rule.Number)
		switch parts := node.Parts(p.g); {
		case len(parts) == 0:
			picture.Children = []*result.Node{result.NewNode(grammar.Epsilon)}
		case len(nodes) > most:
			picture.Children = []*result.Node{result.NewNode("…")}
		default:
			for range parts {
				picture.Children = append(picture.Children, &result.Node{})
			}
			nodes, pictures = append(nodes, parts...), append(pictures, picture.Children...)
		}
	}
	return pictures[0]
}

// Tree draws a derivation tree.
func (p *Page) Tree(root *parsing.Node) {
	picture := p.picture(root, mostTextNodes)
	if p.block(); !p.drew(picture) && p.err == nil {
		p.err = picture.Write(p.out, p.sheet)
	}
}

// TreeDot writes a derivation tree for Graphviz.
func (p *Page) TreeDot(root *parsing.Node) { p.err = p.picture(root, mostDotNodes).WriteDot(p.out) }
