package grammar

import (
	"cmp"
	"slices"
	"strings"
	"unicode"

	"pl0i/internal/text/source"
)

// This file knows the comments, and the tokens that are told by what stands round them.

// comment passes over one, if one comes next.
func (s *scanner) comment() bool {
	rest, end := s.rest(), s.end
	quotes := s.EBNF || slices.ContainsFunc(s.tokens[max(len(s.tokens)-2, 0):], func(t token) bool { return t.kind == quoted })
	switch after := strings.TrimSpace(rest[min(2, len(rest)):]); {
	case rest[0] == '#' && (!s.lastIs(arrow, bar, opener) || !IsRelation(s.text.Content[s.at:])):
	case strings.HasPrefix(after, "|") || strings.HasPrefix(after, ")"):
		return false // the sign is an alternative, as in (* | /)
	case strings.HasPrefix(rest, "//") && (len(s.tokens) == 0 || quotes && after != "" && !s.Wrapped):
	case strings.HasPrefix(rest, "/*") && s.at+2 <= s.lastSlashStar && (!s.Wrapped || len(s.tokens) == 0):
		end = s.at + through(s.text.Content[s.at:], "/*", "*/")
	case strings.HasPrefix(rest, "(*") && s.at+2 <= s.lastBracketStar && (len(s.tokens) < 2 || !isArrow(s.tokens[1]) || s.tokens[1].text == "=" || s.closesOnLine()):
		end = s.at + through(s.text.Content[s.at:], "(*", "*)")
	default:
		return false
	}
	if span := (source.Span{Start: s.at, End: end}); len(s.tokens) > 0 && (rest[0] == '#' || !quotes) {
		s.comments = append(s.comments, token{text: s.text.Slice(span), span: span})
	}
	if s.at = end; end > s.end {
		s.end = lineEnd(s.text.Content, end)
	}
	return true
}

var spacedComment = Lazy(`^\(\* [^|()]* \*\)`)

// closesOnLine reports whether a comment such as (* this *) comes next, where brackets and stars may be terminals too.
func (s *scanner) closesOnLine() bool { return !s.Wrapped && spacedComment().MatchString(s.rest()) }

// IsRelation reports whether the "#" that text starts with is an alternative with more after it, as in = | # | <.
func IsRelation(text string) bool {
	return barLength(strings.TrimLeftFunc(text[1:], unicode.IsSpace)) > 0
}

var (
	slashed   = Lazy(`^(/[^\s|*/](?:.*\S)?/)\s*(?:[;.]?\s*$|\s#)`)
	dotted    = Lazy(`^(\.\.\.?|…)(?:$|[\s|'"])`)
	dottedTwo = Lazy(`^[\pL\d](?:\.\.\.?|…)[\pL\d]`)
	counted   = Lazy(`^(?:_(\d+|\{\d+\}))?(?:\^(\d+|\{\d+\}))?(?:_(\d+|\{\d+\}))?`)
	described = Lazy(`^\?[^?|]*\pL[^?|]*\?|^<\pL[^<>|]* [^<>|]*["'][^<>|]*>`)
	escaped   = Lazy(`^(?:"\\""|'\\'')(?:$|[\s|,;)\]}*+?])`)
	phrase    = Lazy(`^[\pL_][\pL\pN_-]*(?: [\pL\pN_][\pL\pN_-]*){1,7}`)
)

// special takes a token that the first character alone does not tell, and reports whether there was one.
func (s *scanner) special() bool {
	rest := s.rest()
	switch first := rest[0]; {
	case first == '#':
		s.emit(bare, "#", 1)
	case s.Wrapped:
		return false
	case first == '/' && len(s.tokens) == 2 && s.lastIs(arrow) && slashed().MatchString(rest):
		s.emit(pattern, "", len(slashed().FindStringSubmatch(rest)[1]))
	case first == '[' && len(s.tokens) > 0:
		return s.emitClass(s.classAt(s.at))
	case dotted().MatchString(rest):
		dots := dotted().FindStringSubmatch(rest)[1]
		s.emit(bare, dots, len(dots))
	case len(s.tokens) > 0 && dottedTwo().MatchString(rest):
		return s.emitClass(s.dottedPair())
	case !s.EBNF:
		return false
	case s.lastIs(closer) && s.touches() && s.tokens[len(s.tokens)-1].text == "}":
		return s.counts()
	case (first == '?' && !s.touches() || first == '<') && described().MatchString(rest):
		text := described().FindString(rest)
		s.emit(quoted, strings.TrimSpace(strings.Trim(text, "?")), len(text))
	case escaped().MatchString(rest):
		s.emit(quoted, rest[:1], len(`"\""`))
	default:
		return s.phrase()
	}
	return true
}

func (s *scanner) classAt(at int) *Expr {
	if s.Wrapped {
		return nil
	}
	return classAt(s.text, at, s.end, func(name string) bool { return s.lefts[name] })
}

func (s *scanner) emitClass(e *Expr) bool {
	if e != nil {
		s.emit(class, e.Text, e.Span.End-s.at)
		s.tokens[len(s.tokens)-1].class = e
	}
	return e != nil
}

// dottedPair returns the class of a word such as 0..9, or nil.
func (s *scanner) dottedPair() *Expr {
	word := dottedTwo().FindString(s.rest())
	ends := dottedPair().FindStringSubmatch(word)
	if strings.IndexFunc(s.rest()[len(word):], isNamePart) == 0 || s.lefts[ends[1]] || s.lefts[ends[2]] {
		return nil
	}
	return characterRange(ends[1], ends[2], source.Span{Start: s.at, End: s.at + len(word)})
}

// counts takes the _1^3 or ₁³ after a brace.
func (s *scanner) counts() bool {
	const below, above = "₀₁₂₃₄₅₆₇₈₉", "⁰¹²³⁴⁵⁶⁷⁸⁹"
	match := counted().FindStringSubmatch(s.rest())
	least, most, length := strings.Trim(cmp.Or(match[1], match[3]), "{}"), strings.Trim(match[2], "{}"), len(match[0])
	for _, r := range s.rest()[length:] {
		if i := slices.Index([]rune(below), r); i >= 0 {
			least += string('0' + rune(i))
		} else if i := slices.Index([]rune(above), r); i >= 0 {
			most += string('0' + rune(i))
		} else {
			break
		}
		length += len(string(r))
	}
	if length > 0 {
		s.emit(count, least+","+most, length)
	}
	return length > 0
}

// phrase takes a name with blanks in it, and gives it underscores.
func (s *scanner) phrase() bool {
	starts := len(s.tokens) == 0 && (s.at == 0 || s.text.Content[s.at-1] == '\n')
	if !starts && !s.phrases {
		return false
	}
	words := phrase().FindString(s.rest())
	left := starts && strings.HasPrefix(strings.TrimSpace(s.rest()[len(words):]), "=")
	for ; strings.Contains(words, " "); words = words[:strings.LastIndexByte(words, ' ')] {
		if name := strings.ReplaceAll(words, " ", "_"); left || s.lefts[name] {
			s.emit(bare, name, len(words))
			return true
		}
	}
	return false
}
