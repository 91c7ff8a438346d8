package pcode

import (
	"slices"
	"strings"
	"unicode"
)

const (
	mostTitles   = 5
	shortestRule = 3 // marks
)

func isNoLetter(c rune) bool { return !unicode.IsLetter(c) }

// isRuleMark reports whether lines are drawn with c.
func isRuleMark(c rune) bool {
	return strings.ContainsRune("-=_+*~–—", c) || '─' <= c && c <= '╿'
}

// isDecoration reports whether line only makes a listing look like a table: it
// is ruled, or it is a title that stands above the code, and perhaps again in it.
func (r *lineReader) isDecoration(line string) bool {
	line = strings.TrimSpace(line)
	switch {
	case strings.HasPrefix(line, "(*"): // a program's comment, which may well quote code
		return false
	case isRule(line), slices.Contains(r.titles, line):
		return true
	case r.begun || len(r.titles) == mostTitles || !isTitle(line):
		return false
	}
	r.titles = append(r.titles, line)
	return true
}

func isRule(line string) bool {
	marks := 0
	for _, c := range line {
		switch {
		case isRuleMark(c):
			marks++
		case !isSeparator(c):
			return false
		}
	}
	return marks >= shortestRule
}

// isTitle reports whether line is words with no number, such as "Line OP L M"
// or "Code:". One word alone is more likely a misspelt instruction.
func isTitle(line string) bool {
	isForeign := func(c rune) bool { return isNoLetter(c) && !isSeparator(c) && !isRuleMark(c) && c != '.' && c != '/' }
	line = strings.ReplaceAll(line, "PL/0", "PL")
	words := strings.FieldsFunc(line, isNoLetter)
	if len(words) == 0 || strings.HasPrefix(line, "/*") || strings.ContainsFunc(line, isForeign) {
		return false
	}
	_, instruction := opNamed(strings.ToUpper(words[0]))
	return !instruction && words[0] != line
}
