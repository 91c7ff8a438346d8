package grammar

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"pl0i/internal/text/source"
)

// A Range is the characters from First to Last.
type Range struct{ First, Last rune }

func newClass(spelling string, ranges []Range, span source.Span) *Expr {
	return &Expr{Op: Class, Mention: Mention{Name{Terminal, spelling}, span}, Ranges: Merged(ranges)}
}

// NewClass returns the class of some ranges, spelt as a regular expression has it.
func NewClass(span source.Span, ranges ...Range) *Expr {
	return newClass(SpellClass(ranges), ranges, span)
}

// SpellClass returns ranges as in [a-z_].
func SpellClass(ranges []Range) string {
	escape := strings.NewReplacer(`\`, `\\`, "]", `\]`, "-", `\-`, "^", `\^`)
	var out strings.Builder
	for _, r := range Merged(ranges) {
		out.WriteString(escape.Replace(string(r.First)))
		if r.Last > r.First+1 {
			out.WriteByte('-')
		}
		if r.Last > r.First {
			out.WriteString(escape.Replace(string(r.Last)))
		}
	}
	return "[" + out.String() + "]"
}

// Merged returns ranges in order, with none that touch.
func Merged(ranges []Range) (all []Range) {
	for _, r := range slices.SortedFunc(slices.Values(ranges), func(a, b Range) int { return cmp.Compare(a.First, b.First) }) {
		if last := len(all) - 1; last >= 0 && r.First <= all[last].Last+1 {
			all[last].Last = max(all[last].Last, r.Last)
		} else {
			all = append(all, r)
		}
	}
	return all
}

func complement(ranges []Range) (rest []Range) {
	next := rune(0)
	for _, r := range append(Merged(ranges), Range{unicode.MaxRune + 1, unicode.MaxRune + 1}) {
		if r.First > next {
			rest = append(rest, Range{next, r.First - 1})
		}
		next = r.Last + 1
	}
	return rest
}

// namedClass returns what \d, \w or \s stands for.
func namedClass(letter rune) []Range {
	switch letter {
	case 'd':
		return []Range{{'0', '9'}}
	case 'w':
		return []Range{{'0', '9'}, {'A', 'Z'}, {'_', '_'}, {'a', 'z'}}
	}
	return []Range{{'\t', '\n'}, {'\f', '\r'}, {' ', ' '}}
}

// Holds reports whether a class has a character.
func (e *Expr) Holds(c rune) bool {
	return slices.ContainsFunc(e.Ranges, func(r Range) bool { return r.First <= c && c <= r.Last })
}

// vast reports whether a class has too many characters to give each a rule.
func (e *Expr) vast() bool {
	const most = 1000
	size := 0
	for _, r := range e.Ranges {
		size += int(r.Last-r.First) + 1
	}
	return size > most
}

// Characters returns those of a class. Of a vast one, such as [^"], it returns the printable ones of ASCII.
func (e *Expr) Characters() (all []rune) {
	vast := e.vast()
	for _, r := range e.Ranges {
		if vast {
			r = Range{max(r.First, ' '), min(r.Last, '~')}
		}
		for c := r.First; c <= r.Last; c++ {
			all = append(all, c)
		}
	}
	return all
}

var (
	// Brackets hold a class if they have a range or a leading "^", and no word that a hyphen joins.
	classSign  = Lazy(`^\[\^.|[a-z]-[a-z]|[A-Z]-[A-Z]|\d-\d|[^\x00-\x7f]-[^\x00-\x7f]|\\[ux][[:xdigit:]]+-\\`)
	rangeSign  = Lazy(`\\[ux][[:xdigit:]]+|\\.|.-.`)
	hyphenated = Lazy(`^\[<?\pL{2,}(-\pL{2,})+>?\]$|^\[\pL{3,}-|-\pL{4,}\]$`)
	dottedPair = Lazy(`^([\pL\d])(?:\.\.\.?|…)([\pL\d])$`)
)

// classAt returns the class such as [a-z] that starts at an offset, or nil.
func classAt(text *source.Text, at, end int, isLeft func(string) bool) *Expr {
	const longest = 200
	r := &regexReader{text: text, at: at + 1, end: min(end, at+longest)}
	if !strings.Contains(r.rest(), "]") || !strings.ContainsAny(r.rest(), "-^") {
		return nil
	}
	class := r.class(at)
	if r.fault != nil || !classSign().MatchString(class.Text) || isLeft(class.Text[1:len(class.Text)-1]) {
		return nil
	}
	others := rangeSign().ReplaceAllString(class.Text[1:], "")
	if class.Text[1] != '^' && (strings.ContainsAny(others, " [") || strings.Count(others, `"`) > 1 || strings.Count(others, "'") > 1 ||
		hyphenated().MatchString(class.Text) && strings.ContainsFunc(others, unicode.IsLetter)) {
		return nil
	}
	if class.vast() {
		return class
	}
	var shown []Range // a rule cannot hold the others
	for _, c := range class.Characters() {
		if printable(c) {
			shown = append(shown, Range{c, c})
		}
	}
	if shown == nil {
		return nil
	}
	return newClass(class.Text, shown, class.Span)
}

func printable(c rune) bool {
	return utf8.ValidRune(c) && c != utf8.RuneError && !unicode.IsControl(c) && source.Escape(string(c)) == string(c)
}

func isDots(text string) bool { return text == "..." || text == "…" || text == ".." || text == "⋯" }

// characterRange returns the class from one letter or digit to another, or nil if they make none.
// From a small letter to a capital, as in a | … | Z, it goes through both alphabets.
func characterRange(first, last string, span source.Span) *Expr {
	a, m := utf8.DecodeRuneInString(first)
	z, n := utf8.DecodeRuneInString(last)
	switch {
	case m != len(first) || n != len(last):
	case 'a' <= a && a <= 'z' && 'A' <= z && z <= 'Z':
		return NewClass(span, Range{a, 'z'}, Range{'A', z})
	case 'A' <= a && a <= 'Z' && 'a' <= z && z <= 'z':
		return NewClass(span, Range{a, 'Z'}, Range{'a', z})
	case a < z:
		class := NewClass(span, Range{a, z})
		if !class.vast() && !slices.ContainsFunc(class.Characters(), func(c rune) bool { return !printable(c) }) {
			return class
		}
	}
	return nil
}

// between returns the terminals that dots stand for, between two characters or two numbers.
func between(first, last string) (texts []string, ok bool) {
	from, err1 := strconv.Atoi(first)
	to, err2 := strconv.Atoi(last)
	if err1 == nil && err2 == nil && 0 <= from && from < to && to-from <= maxCount {
		for n := from + 1; n < to; n++ {
			texts = append(texts, strconv.Itoa(n))
		}
		return texts, true
	}
	class := characterRange(first, last, source.Span{})
	if class == nil {
		return nil, false
	}
	for _, c := range class.Characters() {
		if text := string(c); text != first && text != last {
			texts = append(texts, text)
		}
	}
	return texts, true
}
