package grammar

import (
	"path/filepath"
	"slices"
	"strings"
	"unicode"

	"pl0i/internal/text/diag"
	"pl0i/internal/text/source"
)

// readRules turns on each option that the shape of the rules asks for.
func readRules(text *source.Text, options Options) (*Grammar, error) {
	r := newReader(text, options)
	if r.tokens > maxTokens {
		return r.grammar()
	}
	if !options.EBNF && len(r.faults) > 0 && r.faults[0].Code == diag.OtherNotation && (len(r.lines) == 0 || r.faults[0].Span.Start < r.lines[0][0].span.Start) {
		options.EBNF = true
		r = newReader(text, options)
	}
	var notes []string
	if word := r.compactWord(); word != "" {
		options.Compact = true
		r, notes = newReader(text, options), []string{CompactNote(word)}
		r.guesses = notes
	}
	if !options.EBNF && (strings.ContainsAny(text.Content, "([{*+?") || len(r.faults) > 0) {
		options.EBNF = true
		if other := newReader(text, options); other.looksLikeEBNF() {
			if other.guesses = slices.Clone(notes); !other.isNamedEBNF() {
				other.guess("Brackets and suffixes are read as repetition, option and group, as with --ebnf. One that is a terminal goes in quotes.")
			}
			// Plain rules that read without a fault are the better guess than faulty EBNF.
			if g, err := other.grammar(); err == nil || len(r.faults) > 0 {
				return g, err
			}
		}
	}
	return r.grammar()
}

// CompactNote says why a file is read as if with --compact.
func CompactNote(word string) string {
	return "Symbols run together, as in " + source.Quote(word) + ", so the rules are read as with --compact. A terminal of several letters goes in quotes."
}

// compactWord returns a word that shows that the rules need no blanks, or "".
func (r *reader) compactWord() string {
	var rights [][]string
	for _, tokens := range r.lines {
		var words []string
		for _, t := range append(slices.Clip(tokens[2:]), token{kind: bar}) {
			switch t.kind {
			case bare:
				words = append(words, t.text)
			case bar:
				rights, words = append(rights, words), nil
			}
		}
	}
	if r.Compact {
		return ""
	}
	return CompactWord(rights, r.lefts)
}

// CompactWord returns a word such as "aSb" if the right sides read well with
// each character as a symbol, and otherwise "".
func CompactWord(rights [][]string, lefts map[string]bool) (found string) {
	spaced := slices.ContainsFunc(rights, func(words []string) bool { return len(words) > 1 })
	for _, words := range rights {
		for _, word := range words {
			switch {
			case lefts[word] || len(CutCompact(word, lefts)) == 1 || isDots(word):
			case runsTogether(word, lefts):
				if found == "" && !lefts[strings.Trim(word, "()[]{}")] {
					found = word
				}
			case spaced || strings.ContainsFunc(word, unicode.IsUpper) && len(word) > len("aB") && strings.ToUpper(word) == word || isCommonTerminal(word):
				return ""
			}
		}
	}
	return found
}

// runsTogether reports whether a word looks like "aSb", "iA1" or "+TE'": it has
// a capital at least, and each is a nonterminal of one letter.
func runsTogether(word string, lefts map[string]bool) bool {
	pieces, capitals := CutCompact(word, lefts), 0
	for _, piece := range pieces {
		if isCapital(piece) && lefts[piece] {
			capitals++
		} else if strings.ContainsFunc(piece, unicode.IsUpper) {
			return false
		}
	}
	return capitals > 0 && len(pieces) > 1
}

// CutCompact returns the symbols of a word that has no blanks between them.
func CutCompact(word string, lefts map[string]bool) (pieces []string) {
	for word != "" {
		piece := compactPiece(word, lefts)
		pieces, word = append(pieces, piece), word[len(piece):]
	}
	return pieces
}

func (r *reader) isNamedEBNF() bool { return strings.EqualFold(filepath.Ext(r.text.Name), ".ebnf") }

// looksLikeEBNF reports whether the brackets and suffixes would make no sense as terminals.
func (r *reader) looksLikeEBNF() bool {
	if r.isNamedEBNF() {
		return true
	}
	for _, tokens := range r.lines {
		depth := 0
		for i, t := range tokens {
			before, after, next := tokens[max(i-1, 0)], tokenAt(tokens, i+1), tokenAt(tokens, i+2)
			switch t.kind {
			case opener:
				list := t.text == "{" && after.isSign() && next.startsOperand() // as in { + T }
				if depth++; r.quoting || list {
					return true
				}
			case closer:
				depth--
			case bar:
				if depth > 0 && before.endsOperand() && after.startsOperand() && slices.ContainsFunc(tokens[i:], func(t token) bool { return t.kind == closer }) {
					return true
				}
			case count:
				return true
			case suffix:
				// In E+T and (E)*F it is an operator.
				operator := after.startsOperand() && (after.span.Start == t.span.End || r.Compact)
				if before.kind != class && (r.quoting || !operator && (before.kind == closer || before.kind == bare && r.lefts[before.text])) {
					return true
				}
			}
		}
	}
	return false
}

// tokenAt returns a bar past the end, where an alternative ends too.
func tokenAt(tokens []token, i int) token {
	if i < len(tokens) {
		return tokens[i]
	}
	return token{kind: bar}
}

// judgeQuoting sees whether the file quotes terminals that would need no quotes, and leaves next to no sign bare.
func (r *reader) judgeQuoting() {
	const quotedPerSlip = 5
	needless, signs := 0, 0
	for _, tokens := range r.lines {
		for i, t := range tokens[2:] {
			before, after := tokens[i+1], tokenAt(tokens, i+3)
			switch {
			case t.kind == quoted:
				r.quotesBrackets = r.quotesBrackets || t.text == "("
				if !r.lefts[t.text] && readsAs(t.text, bare, t.text, Options{}) {
					needless++
				}
			case !t.isSign() || isDots(t.text):
			case (t.text == ";" || t.text == ".") && i+3 == len(tokens):
			case t.text == "," && before.endsOperand() && after.startsOperand() && (before.kind == quoted || after.kind == quoted || tokens[1].text == "="):
			case before.kind == closer && strings.Contains(suffixes, t.text) && (after.kind == quoted || after.isSign() || !after.startsOperand()):
			case t.text == "*" && before.kind == bare && tokens[1].text == "=" && strings.Trim(before.text, "0123456789") == "":
			default:
				signs++
			}
		}
	}
	r.quoting = needless > signs*quotedPerSlip
}
