package deep

import (
	"maps"
	"slices"
	"strings"

	"pl0i/internal/lab/grammar"
	"pl0i/internal/lab/parsing"
	"pl0i/internal/text/diag"
	"pl0i/internal/text/source"
)

// split cuts text into the family's terminals, just as the lab's other parsers do.
func (r *Run) split(text *source.Text) error {
	terminals := map[string]*symbol{}
	var patterns []grammar.Pattern
	for _, member := range r.grammar.Family() {
		maps.Copy(terminals, member.terminals)
		patterns = append(patterns, member.patterns...)
		for _, s := range member.recovery {
			terminals[s.name] = s
		}
	}
	all := grammar.Production{Left: grammar.Mention{Name: grammar.Name{Kind: grammar.Nonterminal}}}
	for _, name := range slices.Sorted(maps.Keys(terminals)) {
		all.Right = append(all.Right, grammar.Mention{Name: grammar.Name{Kind: grammar.Terminal, Text: name}})
	}
	alphabet := grammar.New(r.grammar.Source, []grammar.Production{all})
	alphabet.Patterns = patterns
	r.tokens = parsing.Split(alphabet, text)
	if err := r.tokens.CheckLength(); err != nil {
		return err
	}
	for _, token := range r.tokens.Tokens {
		if token.Symbol == grammar.Unknown {
			r.input = append(r.input, &symbol{name: text.Slice(token.Span)})
		} else {
			r.input = append(r.input, terminals[alphabet.Name(token.Symbol).Text])
		}
	}
	return nil
}

func (r *Run) diagnose(failed outcome) *diag.Diagnostic {
	token, found := r.tokens.At(failed.position), (&machine{input: r.input}).at(failed.position)
	d := diag.Errorf(diag.Syntax, r.tokens.Text, token.Span, "%s", failed.reason)
	if failed.expected != nil {
		var names []string
		for _, s := range failed.expected {
			names = append(names, inWords(s))
		}
		if found != nil {
			found = &symbol{name: r.tokens.Text.Slice(token.Span)} // a token's text says more than its kind
		}
		d.Message = "expected " + strings.Join(names, " or ") + ", found " + inWords(found)
	}
	if g := failed.last.state.grammar; g != r.grammar {
		d.Message = "in " + g.Name + ": " + d.Message
	}
	if token.Symbol == grammar.Unknown {
		d.Hint = inWords(found) + " is not a terminal of the grammar"
	}
	return d
}

func inWords(s *symbol) string {
	if s == nil {
		return "the end of the input"
	}
	return source.Quote(s.name)
}
