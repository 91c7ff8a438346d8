package answer

import (
	"slices"
	"strings"
	"unicode"

	"pl0i/internal/lab/grammar"
	"pl0i/internal/lab/sets"
)

// members reads a set. A brace or a comma may be a terminal too, so some texts can
// be read in two ways; the student gets the one that is nearer to the right set.
func (m *setMarker) members(family sets.Family, text string, want []sets.Word) (have []sets.Word, unknown []string) {
	text = plain(text)
	if slices.Contains([]string{"∅", "Ø", "ø", "{}", "{ }", "{∅}"}, text) && !slices.ContainsFunc(want, func(w sets.Word) bool { return m.label(w) == "{" }) {
		return nil, nil
	}
	readings := []string{text}
	for _, pair := range []string{"{}", "[]"} {
		if end := strings.TrimRight(text, ".;, "); len(end) >= 2 && end[0] == pair[0] && end[len(end)-1] == pair[1] {
			readings = slices.Insert(readings, 0, end[1:len(end)-1])
		}
	}
	fewest := -1
	for _, reading := range readings {
		for _, separators := range m.separators(reading) {
			words, rest := m.cutMembers(family, reading, separators)
			errors := len(rest) + len(want)
			for _, w := range words {
				if errors++; slices.Contains(want, w) {
					errors -= 2
				}
			}
			if fewest < 0 || errors < fewest {
				fewest, have, unknown = errors, words, rest
			}
		}
	}
	return have, unknown
}

// separators returns the choices of what stands between members, besides blanks if k is 1.
// A sign that comes straight after a member and before a blank can only be one.
func (m *setMarker) separators(text string) []string {
	all := []string{",", ";", "|", ""}
	if i := strings.Index(text, ", "); i > 0 && text[i-1] != ' ' {
		return all[:1]
	}
	return all
}

// cutMembers takes a separator where a member has just ended, and any other sign as a member.
func (m *setMarker) cutMembers(family sets.Family, text, separator string) (words []sets.Word, unknown []string) {
	single, open := m.s.K == 1 || family.Name == "BEFORE" || separator == "", false
	add := func(symbol grammar.Symbol, fresh bool) {
		if fresh {
			words = append(words, "")
		}
		if symbol == grammar.Bottom && family.Name != "BEFORE" {
			symbol = grammar.End
		}
		if symbol != empty {
			words[len(words)-1] += sets.WordOf(symbol)
		}
	}
	for touches := false; strings.TrimSpace(text) != ""; touches = true {
		rest := strings.TrimLeftFunc(text, unicode.IsSpace)
		touches = touches && len(rest) == len(text)
		symbol, length := m.first(rest)
		switch {
		case separator != "" && strings.HasPrefix(rest, separator) && (open || length == 0):
			length, open = len(separator), false
		case length == 0 || continuesName(rest, length) && !m.spells(rest):
			length = max(strings.IndexAny(rest[1:]+" ", " \t"+separator)+1, 1)
			unknown, open = append(unknown, rest[:length]), true
		default:
			add(symbol, !open || len(words) == 0 || single && (!touches || m.s.K == 1))
			open = true
		}
		text = rest[length:]
	}
	slices.SortFunc(words, sets.Compare)
	return slices.Compact(words), unknown
}

func isLetter(r rune) bool { return unicode.IsLetter(r) || unicode.IsDigit(r) }

func continuesName(text string, length int) bool {
	return strings.IndexFunc(text[length:], isLetter) == 0
}

// spells reports whether the word that text starts with is made of symbols.
func (m *setMarker) spells(text string) bool {
	_, ok := m.read(text[:len(text)-len(strings.TrimLeftFunc(text, isLetter))])
	return ok
}
