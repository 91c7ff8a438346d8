package automaton

import (
	"cmp"
	"context"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"pl0i/internal/lab/grammar"
	"pl0i/internal/lab/parsing"
	"pl0i/internal/lab/sets"
	"pl0i/internal/text/diag"
	"pl0i/internal/text/source"
)

// ForScanner returns g with a kind of token for each alternative of the start
// symbol that has none. If spelled, each terminal becomes its characters, or
// what its regular expression says; "letter" and "digit" stand for any.
func ForScanner(g *grammar.Grammar, spelled bool) (*grammar.Grammar, error) {
	definitions := g.Definitions()
	nameKinds(g, definitions)
	for i := 0; spelled && i < len(definitions); i++ {
		definitions[i].Right = spell(g, definitions[i].Right)
	}
	other, err := grammar.FromDefinitions(g.Source, definitions)
	if err == nil {
		other.Notation = g.Notation
	}
	return other, err
}

// nameKinds names an alternative after its text. In a linear grammar the last
// rule of a word names it instead, unless the alternative is a whole token.
func nameKinds(g *grammar.Grammar, definitions []grammar.Definition) {
	start, named := definitions[0].Right, namingKinds(definitions)
	if len(start.Parts) < 2 || isUsed(g, g.Start) {
		return
	}
	byLastRule := newLinear(g) != nil && !g.UsesEBNF()
	for i, part := range start.Parts {
		name := strings.Join(strings.Fields(g.Source.Slice(part.Span)), "")
		switch bare := part.Bare(); {
		case part.Has(func(e *grammar.Expr) bool { return e.Kind == grammar.Output || named[e.Name] }) || name == "":
			continue
		case bare.Op == grammar.Leaf:
			name = strings.Trim(bare.Text, "<>")
			if bare.Kind == grammar.Terminal {
				name = bare.Text
			}
		case byLastRule && part.Has(func(e *grammar.Expr) bool { return e.Kind == grammar.Nonterminal }):
			continue
		}
		start.Parts[i] = grammar.NewExpr(grammar.Sequence, part.Span, part, grammar.NewLeaf(grammar.Output, name, part.Span))
	}
}

// namingKinds returns the nonterminals that lead to an output symbol.
func namingKinds(definitions []grammar.Definition) map[grammar.Name]bool {
	named, users := map[grammar.Name]bool{}, map[grammar.Name][]grammar.Name{}
	var queue []grammar.Name
	for _, d := range definitions {
		d.Right.Has(func(e *grammar.Expr) bool {
			if users[e.Name] = append(users[e.Name], d.Left.Name); e.Kind == grammar.Output {
				queue = append(queue, d.Left.Name)
			}
			return false
		})
	}
	for ; len(queue) > 0; queue = queue[1:] {
		if !named[queue[0]] {
			named[queue[0]], queue = true, append(queue, users[queue[0]]...)
		}
	}
	return named
}

func spell(g *grammar.Grammar, e *grammar.Expr) *grammar.Expr {
	spelled := *e
	spelled.Parts = nil
	for _, part := range e.Parts {
		spelled.Parts = append(spelled.Parts, spell(g, part))
	}
	if e.Op != grammar.Leaf || e.Kind != grammar.Terminal {
		return &spelled
	}
	switch i := slices.IndexFunc(g.Patterns, func(p grammar.Pattern) bool { return p.Name == e.Text }); {
	case i >= 0:
		return g.Patterns[i].Expr
	case g.Source.Slice(e.Span) == "letter":
		return grammar.NewClass(e.Span, grammar.Range{First: 'a', Last: 'z'}, grammar.Range{First: 'A', Last: 'Z'})
	case g.Source.Slice(e.Span) == "digit":
		return grammar.NewClass(e.Span, grammar.Range{First: '0', Last: '9'})
	}
	word := grammar.NewExpr(grammar.Sequence, e.Span)
	for _, c := range e.Text {
		word.Parts = append(word.Parts, grammar.NewLeaf(grammar.Terminal, string(c), e.Span))
	}
	return word
}

// A Token is a piece of a text, with its kind.
type Token struct {
	Kind string
	Span source.Span
}

func (a *Automaton) character(c rune) sets.Word {
	if symbol, ok := a.Grammar.Lookup(grammar.Name{Kind: grammar.Terminal, Text: string(c)}); ok {
		return sets.WordOf(symbol)
	}
	return sets.WordOf(grammar.Unknown)
}

// Scan cuts a text into the longest tokens that a DFA over characters takes.
// With a lexical error it returns the tokens before it.
func (a *Automaton) Scan(ctx context.Context, text *source.Text) (tokens []Token, err error) {
	for at := 0; ctx.Err() == nil; {
		rest := strings.TrimLeftFunc(text.Content[at:], unicode.IsSpace)
		if at = len(text.Content) - len(rest); rest == "" {
			return tokens, nil
		}
		token, state := Token{Span: source.Span{Start: at, End: at}}, a.States[0]
		for read := 0; read < len(rest); {
			c, size := utf8.DecodeRuneInString(rest[read:])
			to := state.Edges[a.character(c)]
			if read += size; to == nil {
				break
			}
			if state = a.States[to[0]]; state.Final {
				token.Kind, token.Span.End = state.Kind.Name, at+read
			}
		}
		if token.Span.End == at {
			_, size := utf8.DecodeRuneInString(rest)
			return tokens, diag.Errorf(diag.Lexical, text, source.Span{Start: at, End: at + size}, "no token starts with %s here", source.Quote(rest[:size])).Err()
		}
		tokens, at = append(tokens, token), token.Span.End
	}
	return nil, context.Cause(ctx)
}

// A Matrix is a DFA with numbers for names: the inner states from 0, then the
// error state, then the final ones.
type Matrix struct {
	*Automaton
	Error int
	// GoesOn says that some final state has edges. Otherwise any state from Error on ends a scan.
	GoesOn bool
}

// Matrix merges the final states of one kind that have no edges. A token is
// never empty, so a first state that is final gets an inner copy.
func (a *Automaton) Matrix() *Matrix {
	m, numbers, ends := &Matrix{Automaton: &Automaton{Grammar: a.Grammar}}, make([]int, len(a.States)), map[string]int{}
	rows, entered := []*State{a.States[0]}, make([]bool, len(a.States))
	var finals []int
	for _, state := range a.States {
		for _, to := range state.Edges {
			entered[to[0]] = true
		}
	}
	for i, state := range a.States {
		if state.Final && entered[i] {
			finals = append(finals, i)
		} else if i > 0 {
			numbers[i], rows = len(rows), append(rows, state)
		}
	}
	m.Error, rows = len(rows), append(rows, &State{})
	slices.SortStableFunc(finals, func(i, j int) int { return cmp.Compare(a.States[i].Kind.rank, a.States[j].Kind.rank) })
	for _, i := range finals {
		state := a.States[i]
		if numbers[i] = ends[state.Kind.Name]; numbers[i] > 0 && len(state.Edges) == 0 {
			continue
		}
		if numbers[i], rows = len(rows), append(rows, state); len(state.Edges) == 0 {
			ends[state.Kind.Name] = numbers[i]
		}
		m.GoesOn = m.GoesOn || len(state.Edges) > 0
	}
	for i, row := range rows {
		m.newState(strconv.Itoa(i))
		state := m.States[i]
		if i > m.Error {
			state.accept(row.Kind)
		}
		for on, to := range row.Edges {
			state.Edges[on] = []int{numbers[to[0]]}
		}
	}
	return m
}

// Next returns the state that follows another on an input.
func (m *Matrix) Next(state int, on sets.Word) int {
	if to := m.States[state].Edges[on]; to != nil {
		return to[0]
	}
	return m.Error
}

// Rows returns the states that a scanner looks up.
func (m *Matrix) Rows() (rows []int) {
	for i, state := range m.States {
		if i < m.Error || len(state.Edges) > 0 || m.GoesOn && i > m.Error {
			rows = append(rows, i)
		}
	}
	return rows
}

// Split takes text as the automaton's input. Blanks separate terminals, unless a blank is one.
func (a *Automaton) Split(text *source.Text) parsing.Input {
	if a.Grammar.Notation != grammar.Regex || a.character(' ') == sets.WordOf(grammar.Unknown) {
		return parsing.Split(a.Grammar, text)
	}
	in := parsing.Input{Text: text}
	for at := 0; at < len(text.Content); {
		c, size := utf8.DecodeRuneInString(text.Content[at:])
		in.Tokens, at = append(in.Tokens, parsing.Token{Symbol: a.character(c).Symbols()[0], Span: source.Span{Start: at, End: at + size}}), at+size
	}
	return in
}
