package parsing

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"pl0i/internal/lab/grammar"
	"pl0i/internal/lab/sets"
	"pl0i/internal/text/diag"
	"pl0i/internal/text/source"
	"pl0i/internal/text/spell"
)

// A Token is a terminal, or grammar.Unknown, at its place in the input.
type Token struct {
	Symbol grammar.Symbol
	Span   source.Span
}

// An Input is the tokens of a text, without an end marker.
type Input struct {
	Text   *source.Text
	Tokens []Token
}

// MaxTokens is the longest text that is run or translated.
const MaxTokens = 1_000_000

// CheckLength refuses an input of more than MaxTokens.
func (in Input) CheckLength() error {
	if len(in.Tokens) <= MaxTokens {
		return nil
	}
	return diag.Errorf(diag.Lexical, in.Text, in.Tokens[MaxTokens].Span, "the text passes the limit of 1,000,000 symbols here").Err()
}

// Split takes text as terminals with blanks between them. A word that is no
// terminal is cut into terminals if it can be, longest first, as "n+n" can.
func Split(g *grammar.Grammar, text *source.Text) Input {
	in, longest := Input{Text: text}, 0
	for _, t := range g.Terminals {
		longest = max(longest, len(g.Name(t).Text))
	}
	if len(g.Patterns) > 0 {
		return scan(g, text, longest)
	}
	for rest := text.Content; ; {
		if rest = strings.TrimLeftFunc(rest, unicode.IsSpace); rest == "" {
			return in
		}
		start, word := len(text.Content)-len(rest), rest
		if end := strings.IndexFunc(rest, unicode.IsSpace); end >= 0 {
			word = rest[:end]
		}
		tokens := cut(g, word, start, longest)
		if tokens == nil {
			symbol := grammar.Unknown
			if inside, length := grammar.Unquote(rest); length > 0 && terminal(g, inside) != grammar.Unknown {
				symbol, word = terminal(g, inside), rest[:length]
			}
			if word != grammar.Epsilon {
				tokens = []Token{{symbol, source.Span{Start: start, End: start + len(word)}}}
			}
		}
		in.Tokens, rest = append(in.Tokens, tokens...), rest[len(word):]
	}
}

// scan takes text as real text, in which the longest token wins. Of two as long, a
// terminal that is spelt out wins over a pattern, and a pattern over a later one.
func scan(g *grammar.Grammar, text *source.Text, longest int) Input {
	in, defined := Input{Text: text}, map[grammar.Symbol]bool{}
	for _, p := range g.Patterns {
		defined[terminal(g, p.Name)] = terminal(g, p.Name) != grammar.Unknown
	}
	for rest := strings.TrimLeftFunc(text.Content, unicode.IsSpace); rest != "" && len(in.Tokens) <= MaxTokens; {
		symbol, length := longestTerminal(g, rest, longest)
		weak := defined[symbol] // a pattern's name stands for it only where no pattern goes as far
		for _, p := range g.Patterns {
			if n := p.Match(rest); n > length || n == length && weak {
				symbol, length, weak = terminal(g, p.Name), n, false
			}
		}
		if length == 0 {
			_, length = utf8.DecodeRuneInString(rest)
		}
		start := len(text.Content) - len(rest)
		in.Tokens = append(in.Tokens, Token{symbol, source.Span{Start: start, End: start + length}})
		rest = strings.TrimLeftFunc(rest[length:], unicode.IsSpace)
	}
	return in
}

// longestTerminal returns the one that text starts with, or Unknown and 0.
func longestTerminal(g *grammar.Grammar, text string, longest int) (grammar.Symbol, int) {
	for n := min(len(text), longest); n > 0; n-- {
		if symbol := terminal(g, text[:n]); symbol != grammar.Unknown {
			return symbol, n
		}
	}
	return grammar.Unknown, 0
}

func terminal(g *grammar.Grammar, text string) grammar.Symbol {
	if symbol, ok := g.Lookup(grammar.Name{Kind: grammar.Terminal, Text: text}); ok {
		return symbol
	}
	return grammar.Unknown
}

func cut(g *grammar.Grammar, word string, start, longest int) (tokens []Token) {
	for word != "" {
		symbol, n := longestTerminal(g, word, longest)
		if n == 0 {
			return nil
		}
		tokens = append(tokens, Token{symbol, source.Span{Start: start, End: start + n}})
		word, start = word[n:], start+n
	}
	return tokens
}

// At returns the token at a position, or grammar.End just past the last one.
func (in Input) At(position int) Token {
	switch n := len(in.Tokens); {
	case position < n:
		return in.Tokens[position]
	case n == 0:
		return Token{Symbol: grammar.End}
	default:
		return Token{grammar.End, in.Tokens[n-1].Span.After()}
	}
}

// Lookahead returns the next k symbols of the input and its end marker.
func (in Input) Lookahead(position, k int) sets.Word {
	var word sets.Word
	for i := position; i < position+k && i <= len(in.Tokens); i++ {
		word += sets.WordOf(in.At(i).Symbol)
	}
	return word
}

// Unexpected rejects the input at a position where one of some lookaheads was
// wanted. It points at the first symbol that fits none of them.
func (in Input) Unexpected(g *grammar.Grammar, position int, wanted []sets.Word) *diag.Diagnostic {
	var expected []sets.Word
	fitting := 0
	for _, word := range wanted {
		symbols, n := word.Symbols(), 0
		for n < len(symbols)-1 && symbols[n] == in.At(position+n).Symbol {
			n++
		}
		if n > fitting {
			fitting, expected = n, nil
		}
		if n == fitting {
			expected = append(expected, sets.WordOf(symbols[n]))
		}
	}
	slices.SortFunc(expected, sets.Compare)
	token, found := in.At(position+fitting), endOfInput
	if token.Symbol != grammar.End {
		found = source.Quote(in.Text.Slice(token.Span))
	}
	fault := diag.Errorf(diag.Syntax, in.Text, token.Span, "found %s, but no sentence of the grammar goes on from here", found)
	if len(expected) > 0 {
		fault.Expect(Alternatives(g, slices.Compact(expected)), found)
	}
	if token.Symbol == grammar.Unknown {
		fault.Hint = unknownHint(g, in.Text.Slice(token.Span))
	}
	return fault
}

const endOfInput = "the end of the input"

// Alternatives words a choice of single terminals, as in `"a", "b" or the end of the input`.
func Alternatives(g *grammar.Grammar, expected []sets.Word) string {
	const most = 12
	var names []string
	for _, word := range expected[:min(len(expected), most)] {
		if symbol := word.Symbols()[0]; symbol == grammar.End {
			names = append(names, endOfInput)
		} else {
			names = append(names, source.Quote(g.Name(symbol).Text))
		}
	}
	if len(expected) > most {
		names = append(names, source.Count(len(expected)-most, "other", "others"))
	}
	if last := len(names) - 1; last > 0 {
		return strings.Join(names[:last], ", ") + " or " + names[last]
	}
	return strings.Join(names, "")
}

func unknownHint(g *grammar.Grammar, word string) string {
	if word == "$" {
		return `leave out "$": the parser adds it`
	}
	hint := source.Quote(word) + " is not a terminal of the grammar"
	if nearest := spell.Nearest(word, g.Texts(g.Terminals)); nearest != "" {
		hint += "; " + spell.Hint(nearest)
	}
	return hint
}
