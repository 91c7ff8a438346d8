package grammar

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"pl0i/internal/text/diag"
	"pl0i/internal/text/source"
)

// maxCount is the largest count of a repetition.
const maxCount = 1000

const maxRegex = 100_000 // bytes

// A regexReader reads a regular expression. Blanks in it mean nothing.
type regexReader struct {
	text    *source.Text
	at, end int
	fault   *diag.Diagnostic
}

func readRegex(text *source.Text, span source.Span) (*Expr, *diag.Diagnostic) {
	r := &regexReader{text: text, at: span.Start, end: span.End}
	if span.End-span.Start > maxRegex {
		r.fail(span.Start, 1, "the regular expression passes the limit of 100,000 bytes", "")
	}
	e := r.choice(0)
	if r.at < r.end {
		r.fail(r.at, 1, `this ")" closes nothing`, `the character itself is \)`)
	}
	return e, r.fault
}

var plusForChoice = Lazy(`^[^|]*\([\pL\pN ]+\+ *[\pL\pN][^|]*$`)

// FromRegex returns the grammar whose one definition is the regular expression in text.
func FromRegex(text *source.Text) (*Grammar, error) {
	whole := source.Span{End: len(text.Content)}
	e, fault := readRegex(text, whole)
	if fault != nil {
		return nil, fault.Err()
	}
	g, err := FromDefinitions(text, []Definition{{Mention{Name{Nonterminal, "token"}, whole}, e}})
	if err != nil {
		return nil, err
	}
	if g.Notation = Regex; plusForChoice().MatchString(text.Content) {
		g.guesses = []string{`"+" is read as "once or more". A choice is written with "|".`}
	}
	return g, nil
}

func (r *regexReader) rest() string { return r.text.Content[r.at:r.end] }

func (r *regexReader) from(start int) source.Span { return source.Span{Start: start, End: r.at} }

// fail keeps the first fault, and ends the reading.
func (r *regexReader) fail(at, length int, message, hint string) {
	if r.fault == nil {
		r.fault = syntaxError(r.text, source.Span{Start: at, End: at + length}, "%s", message).WithHint(hint)
	}
	r.at = r.end
}

// sees reports whether one of signs comes next, after any blanks.
func (r *regexReader) sees(signs string) bool {
	r.at = r.end - len(strings.TrimLeftFunc(r.rest(), unicode.IsSpace))
	return r.at < r.end && strings.IndexByte(signs, r.rest()[0]) >= 0
}

func (r *regexReader) take(prefix string) bool {
	found := strings.HasPrefix(r.rest(), prefix)
	if found {
		r.at += len(prefix)
	}
	return found
}

// choice = sequence { "|" sequence }.
func (r *regexReader) choice(depth int) *Expr {
	start := r.at
	parts := []*Expr{r.sequence(depth)}
	for r.take("|") {
		parts = append(parts, r.sequence(depth))
	}
	return NewExpr(Choice, r.from(start), parts...)
}

// sequence = { atom { "*" | "+" | "?" | counts } }.
func (r *regexReader) sequence(depth int) *Expr {
	start, parts := r.at, []*Expr(nil)
	for !r.sees("|)") && r.at < r.end {
		from := r.at
		part := r.atom(depth)
		for levels := depth; r.sees(suffixes) || counts().MatchString(r.rest()); levels++ {
			if part = r.repetition(part, from); levels > maxNesting {
				r.fail(from, 1, nestingMessage, "")
			}
		}
		parts = append(parts, part)
	}
	return NewExpr(Sequence, r.from(start), parts...)
}

var counts = Lazy(`^\{(\d+)(,(\d*))?\}`)

func (r *regexReader) repetition(part *Expr, from int) *Expr {
	start, match := r.at, counts().FindStringSubmatch(r.rest())
	if match == nil {
		r.at++
		return suffixed(part, r.text.Content[start], r.from(from))
	}
	r.at += len(match[0])
	if match[2] == "" {
		match[3] = match[1]
	}
	least, most, ok := countsOf(match[1], match[3])
	if !ok {
		r.fail(start, len(match[0]), countMessage, "")
	}
	return repeated(NewExpr(Sequence, part.Span, part), least, most, r.from(from))
}

const countMessage = "the counts of a repetition go from 0 to 1,000, the smaller first"

// countsOf takes two numerals, each of which may be left out.
func countsOf(from, to string) (least, most int, ok bool) {
	least, _ = strconv.Atoi(from) // too large a numeral gives the largest integer
	if most, _ = strconv.Atoi(to); to == "" {
		return least, Unbounded, least <= maxCount
	}
	return least, most, least <= most && most <= maxCount
}

// atom = character | escape | class | "." | "ε" | "(" choice ")".
func (r *regexReader) atom(depth int) *Expr {
	start := r.at
	switch {
	case r.sees(suffixes):
		r.fail(start, 1, fmt.Sprintf("%q has nothing before it to repeat", r.rest()[:1]), `the character itself is \`+r.rest()[:1])
	case depth > maxNesting:
		r.fail(start, 1, nestingMessage, "")
	case r.take("(?:") || r.take("("):
		inside := r.choice(depth + 1)
		if !r.take(")") {
			r.fail(start, 1, `this "(" is never closed`, `the character itself is \(`)
		}
		return inside
	case r.take("["):
		return r.class(start)
	case r.take("."):
		return newClass(".", complement([]Range{{'\n', '\n'}}), r.from(start))
	case r.take(Epsilon) || r.take("ϵ") || r.take("λ") || r.take("^") || r.take("$"):
		// The whole text is matched anyway, so an anchor adds nothing.
	default:
		ranges := r.character()
		if len(ranges) == 1 && ranges[0].First == ranges[0].Last {
			return NewLeaf(Terminal, string(ranges[0].First), r.from(start))
		}
		return newClass(r.text.Slice(r.from(start)), ranges, r.from(start))
	}
	return NewExpr(Sequence, r.from(start))
}

// character reads one, or an escape that may stand for several.
func (r *regexReader) character() []Range {
	start := r.at
	escaped := r.take(`\`)
	c, size := utf8.DecodeRuneInString(r.rest())
	r.at += size
	switch digits := map[rune]int{'x': 2, 'u': 4}[c]; {
	case size == 0:
		r.fail(start, r.at-start, "a character is missing here", `a backslash is \\`)
	case c == utf8.RuneError:
		r.fail(start, size, "this is not UTF-8", "name the file's code page with --encoding")
	case !escaped || !isLetter(c) && !unicode.IsDigit(c) || c == '_' || c >= utf8.RuneSelf:
	case strings.ContainsRune("dws", c):
		return namedClass(c)
	case strings.ContainsRune("DWS", c):
		return complement(namedClass(unicode.ToLower(c)))
	case strings.ContainsRune("ntrf", c):
		c = rune("\n\t\r\f"[strings.IndexRune("ntrf", c)])
	default:
		code, err := strconv.ParseUint(r.rest()[:min(digits, len(r.rest()))], 16, 16)
		if err != nil || len(r.rest()) < digits || !utf8.ValidRune(rune(code)) {
			r.fail(start, 1+size, `there is no escape \`+string(c), `there are \d, \w, \s, \n, \t, \r, \x41 and \u0041`)
			break
		}
		c, r.at = rune(code), r.at+digits
	}
	return []Range{{c, c}}
}

// class = "[" [ "^" ] { character [ "-" character ] } "]".
func (r *regexReader) class(start int) *Expr {
	var ranges []Range
	negated := r.take("^")
	for r.at < r.end && (ranges == nil || r.rest()[0] != ']') {
		from := r.at
		next := r.character()
		if next[0].First == next[0].Last && len(r.rest()) > 1 && r.rest()[1] != ']' && r.take("-") {
			if next[0].Last = r.character()[0].First; next[0].Last < next[0].First {
				r.fail(from, r.at-from, "this range goes backwards", "")
			}
		}
		ranges = append(ranges, next...)
	}
	if !r.take("]") {
		r.fail(start, 1, `this "[" is never closed`, `the character itself is \[`)
	}
	if negated {
		ranges = complement(ranges)
	}
	class := newClass(r.text.Slice(r.from(start)), ranges, r.from(start))
	if len(class.Characters()) == 0 {
		r.fail(start, r.at-start, "this class has no character", "")
	}
	return class
}

// A Pattern defines a terminal by a regular expression.
type Pattern struct {
	Name, Text string
	Expr       *Expr
	matcher    *regexp.Regexp
}

// NewPattern reads the regular expression at a span of text.
func NewPattern(name string, text *source.Text, span source.Span) (Pattern, *diag.Diagnostic) {
	e, fault := readRegex(text, span)
	if fault != nil {
		return Pattern{}, fault
	}
	matcher, err := regexp.Compile("^" + goSyntax(e))
	if err != nil {
		return Pattern{}, syntaxError(text, span, "this regular expression is too large")
	}
	matcher.Longest()
	return Pattern{name, text.Slice(span), e, matcher}, nil
}

// Match returns the length of the longest start of text that the pattern takes.
func (p Pattern) Match(text string) int { return len(p.matcher.FindString(text)) }

// goSyntax writes e for Go's matcher, which would read blanks and ε otherwise.
func goSyntax(e *Expr) string {
	parts := make([]string, len(e.Parts))
	for i, part := range e.Parts {
		parts[i] = goSyntax(part)
	}
	switch e.Op {
	case Leaf:
		return regexp.QuoteMeta(e.Text)
	case Sequence:
		return strings.Join(parts, "")
	case Choice:
		return "(?:" + strings.Join(parts, "|") + ")"
	case Class:
		for _, r := range e.Ranges {
			parts = append(parts, fmt.Sprintf(`\x{%x}-\x{%x}`, r.First, r.Last))
		}
		return "[" + strings.Join(parts, "") + "]"
	}
	return fmt.Sprintf("(?:%s){%d,%s}", parts[0], e.Least, strings.TrimPrefix(strconv.Itoa(e.Most), "-1"))
}
