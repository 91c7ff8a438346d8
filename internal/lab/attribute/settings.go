package attribute

import (
	"slices"
	"strconv"
	"strings"
	"unicode"

	"pl0i/internal/lab/grammar"
	"pl0i/internal/text/diag"
	"pl0i/internal/text/source"
	"pl0i/internal/text/spell"
)

// settings are what the lines that start with "%" say.
type settings struct {
	parser     word
	k          int
	preamble   source.Span // with the braces
	attributes []attributeLine
	classes    [classCount]word // the terminal that stands for each
	comments   []commentSigns
	ignoreCase bool
}

type word struct {
	text string
	span source.Span
}

// An attributeLine is "%synthesized FIELDS for OWNERS", or the same with "%inherited".
type attributeLine struct {
	inherited bool
	fields    source.Span
	owners    []word
}

type commentSigns struct{ opener, closer string }

// declaration reads the one at an offset, and returns all that it takes.
func (n *notation) declaration(at int) (source.Span, *diag.Diagnostic) {
	line := firstLine(n.text.Content[at:])
	name := word{declarationName(line), source.Span{Start: at, End: at + len(declarationName(line))}}
	span := source.Span{Start: at, End: at + len(line)}
	words := n.words(source.Span{Start: name.span.End, End: span.End})
	expect := func(holds bool, shape string) *diag.Diagnostic {
		if holds {
			return nil
		}
		return n.errorf(diag.Syntax, span, "this declaration is written as in %s", shape)
	}
	names := []string{"%name", "%number", "%real", "%string", "%synthesized", "%inherited", "%preamble", "%parser", "%comment", "%ignorecase"}
	switch name.text {
	case "%name", "%number", "%real", "%string":
		c := slices.Index(names, name.text)
		if n.classes[c].text != "" {
			return span, n.twice(name)
		} else if len(words) == 1 {
			n.classes[c] = words[0]
		}
		return span, expect(len(words) == 1, `"`+name.text+` x", where x is a terminal of the rules`)
	case "%synthesized", "%inherited":
		return span, expect(n.addAttributeLine(name.text == "%inherited", words), `"`+name.text+` val: integer for E T"`)
	case "%preamble":
		return n.readPreamble(name)
	case "%parser":
		if n.parser.text != "" {
			return span, n.twice(name)
		}
		if len(words) > 0 {
			n.parser, n.k = words[0], 1
		}
		if len(words) > 1 {
			n.k, _ = strconv.Atoi(words[1].text) // 0 is refused
		}
		return span, expect(n.k > 0 && len(words) <= 2, `"%parser ll", or "%parser ll 2" for a longer lookahead`)
	case "%comment":
		if len(words) == 1 {
			words = append(words, word{text: "\n"})
		}
		if len(words) == 2 {
			n.comments = append(n.comments, commentSigns{words[0].text, words[1].text})
		}
		return span, expect(len(words) == 2, `"%comment //" or "%comment (* *)"; "#" goes in quotes`)
	case "%ignorecase":
		n.ignoreCase = true
		return span, expect(len(words) == 0, `"%ignorecase", with nothing after it`)
	}
	d := n.errorf(diag.Syntax, name.span, "there is no declaration %s", source.Quote(name.text))
	if d.Hint = spell.Hint(spell.Nearest(name.text, slices.Values(names))); d.Hint == "" {
		d.Hint = "the declarations are " + strings.Join(names, ", ")
	}
	return span, d
}

// addAttributeLine reports whether words are "FIELDS for OWNERS". Commas may stand between the owners.
func (n *notation) addAttributeLine(inherited bool, words []word) bool {
	i := slices.IndexFunc(words, func(w word) bool { return w.text == "for" })
	if i < 1 {
		return false
	}
	line := attributeLine{inherited: inherited, fields: words[0].span.To(words[i-1].span)}
	for _, w := range words[i+1:] {
		start := w.span.Start
		for name := range strings.SplitSeq(w.text, ",") {
			if name != "" {
				line.owners = append(line.owners, word{name, source.Span{Start: start, End: start + len(name)}})
			}
			start += len(name + ",")
		}
	}
	n.attributes = append(n.attributes, line)
	return len(line.owners) > 0
}

func (n *notation) twice(name word) *diag.Diagnostic {
	return n.errorf(diag.Syntax, name.span, "%s is declared twice", source.Quote(name.text))
}

func (n *notation) readPreamble(name word) (source.Span, *diag.Diagnostic) {
	rest := strings.TrimLeftFunc(n.text.Content[name.span.End:], unicode.IsSpace)
	switch {
	case n.preamble != source.Span{}:
		return name.span, n.twice(name)
	case !strings.HasPrefix(rest, "{"):
		return name.span, n.errorf(diag.Syntax, name.span.After(), `expected "{" after "%%preamble"`)
	}
	var fault *diag.Diagnostic
	n.preamble, fault = n.braces(len(n.text.Content) - len(rest))
	return name.span.To(n.preamble), fault
}

// words splits part of a line at blanks and up to a comment. A word may be in quotes or angle brackets.
func (n *notation) words(span source.Span) []word {
	var words []word
	for rest := n.text.Slice(span); ; {
		if rest = strings.TrimLeftFunc(rest, unicode.IsSpace); rest == "" || rest[0] == '#' {
			return words
		}
		text, length := grammar.Unquote(rest)
		if text == "" {
			if length = strings.IndexFunc(rest+" ", unicode.IsSpace); rest[0] == '<' {
				length = max(length, strings.IndexByte(rest, '>')+1)
			}
			text = rest[:length]
		}
		start := span.End - len(rest)
		words, rest = append(words, word{text, source.Span{Start: start, End: start + length}}), rest[length:]
	}
}
