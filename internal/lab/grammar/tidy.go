package grammar

import (
	"slices"
	"strings"

	"pl0i/internal/text/source"
)

// This file takes out of the rules' tokens what is notation and no symbol.

// dropEnders removes the "." or ";" that closes a rule. Wirth's "=" and yacc's
// ":" have one; after an arrow it must end every rule, and stand nowhere else.
func (r *reader) dropEnders() {
	const fewestRules = 3 // that may well end in ";" by chance
	everywhere := func(sign string) bool {
		return !r.Wrapped && !slices.ContainsFunc(r.lines, func(tokens []token) bool {
			return !r.endsWith(tokens, sign) || slices.ContainsFunc(tokens[:len(tokens)-1], func(t token) bool { return t.is(sign) })
		})
	}
	dots, semicolons := everywhere("."), everywhere(";")
	for i, tokens := range r.lines {
		for sign, guessed := range map[string]bool{".": dots, ";": semicolons && len(r.lines) >= fewestRules} {
			certain := closes(tokens[1], sign) || r.quoting && !r.Wrapped && (dots || semicolons)
			if !r.endsWith(tokens, sign) || !certain && !guessed {
				continue
			}
			if !certain {
				r.guess("%q ends every rule, so it is not read as a terminal. One that is goes in quotes.", sign)
			}
			r.lines[i] = withoutEnder(tokens)
		}
	}
	if semicolons && len(r.lines) > 1 && r.endsWith(r.lines[0], ";") {
		r.guess(`The ";" at the end of each rule is read as a terminal.`)
	}
}

func closes(arrow token, sign string) bool {
	return arrow.text == "=" && (sign == "." || sign == ";") || arrow.text == ":" && sign == ";"
}

func (r *reader) endsWith(tokens []token, sign string) bool {
	last := tokens[len(tokens)-1]
	word, found := strings.CutSuffix(last.text, sign)
	return last.kind == bare && found && !r.lefts[last.text] && (word == "" || strings.ContainsFunc(word, isNamePart))
}

func withoutEnder(tokens []token) []token {
	rest, last := slices.Clip(tokens[:len(tokens)-1]), tokens[len(tokens)-1]
	if last.text, last.span.End = last.text[:len(last.text)-1], last.span.End-1; last.text == "" {
		return rest
	}
	if isEmptyWord(last.text) {
		last.kind = empty
	}
	return append(rest, last)
}

// dropCommas removes those of ISO EBNF, in which one stands between every two parts of a sequence.
func (r *reader) dropCommas() {
	joins, touching := 0, 0
	for _, tokens := range r.lines {
		for i, t := range tokens[2:] {
			switch before := tokens[i+1]; {
			case t.is(",") && (!before.endsOperand() || !tokenAt(tokens, i+3).startsOperand() || tokens[1].text != "=" && !r.quoting):
				return
			case t.is(","):
				joins++
			case before.endsOperand() && !before.is(",") && t.startsOperand():
				touching++
			}
		}
	}
	if !r.EBNF && !r.quoting || joins == 0 || !r.quoting && touching > 0 {
		return
	}
	for i, tokens := range r.lines {
		if r.lines[i] = slices.DeleteFunc(tokens, func(t token) bool { return t.is(",") }); tokens[1].text != "=" {
			r.guess("Commas are read as joining the parts of a rule. One that is a terminal goes in quotes.")
		}
	}
}

var wordPieces = Lazy(`[\pL\pN_]+(?:-[\pL\pN_]+)*'*|[()\[\]{};,]|[^\pL\pN_()\[\]{};,]+`)

// separate frees each nonterminal from the signs that touch it, as in "(Args)".
// Where terminals are in quotes, it also takes a suffix that stands apart.
func (r *reader) separate() {
	for i, tokens := range r.lines {
		apart := slices.Clone(tokens[:2])
		for _, t := range tokens[2:] {
			if before := apart[len(apart)-1]; r.EBNF && r.quoting && t.isSign() && len(t.text) == 1 && strings.Contains(suffixes, t.text) && before.kind == closer {
				t.kind = suffix
			}
			apart = append(apart, r.pieces(t)...)
		}
		r.lines[i] = apart
	}
}

func (r *reader) pieces(t token) []token {
	if t.kind != bare || r.lefts[t.text] || angledLength(t.text) > 0 || len(t.text) != t.span.End-t.span.Start || strings.ContainsAny(t.text, "%$@") {
		return []token{t}
	}
	texts := wordPieces().FindAllString(t.text, -1)
	if !slices.ContainsFunc(texts, func(text string) bool { return r.lefts[text] && strings.ContainsFunc(text, isLetter) }) {
		return []token{t}
	}
	advice := ""
	if strings.ContainsAny(t.text, "{[") {
		advice = " If the brackets mean repetition and option, " + addEBNF
	}
	r.guess("%s is read as %s.%s", source.Quote(t.text), source.Shorten(strings.Join(texts, " "), 60), advice)
	pieces, at := make([]token, len(texts)), t.span.Start
	for i, text := range texts {
		pieces[i], at = token{kind: bare, text: text, span: source.Span{Start: at, End: at + len(text)}}, at+len(text)
	}
	return pieces
}

// dropRuleZero removes what the tables add by themselves: a first rule such as
// S' -> #S, whose S it returns, or the "$" of a first rule such as S -> E $.
func (r *reader) dropRuleZero() (start string) {
	if len(r.lines) < 2 {
		return ""
	}
	first := r.lines[0]
	for _, tokens := range r.lines[1:] {
		if slices.ContainsFunc(tokens, func(t token) bool { return t.is(first[0].text) }) {
			return ""
		}
	}
	if len(first) == 4 && first[2].kind == bare && r.lefts[first[2].text] && first[3].kind == endMark {
		r.lines[0] = first[:3]
	}
	if len(first) > 2 || len(r.comments) == 0 || r.comments[0].span.Start > r.lines[1][0].span.Start {
		return ""
	}
	words := strings.Fields(r.comments[0].text)
	if start = plainPrimes(strings.Trim(words[0], "#$")); words[0][0] != '#' || !r.lefts[start] || start == first[0].text {
		return ""
	}
	delete(r.lefts, first[0].text)
	r.lines, r.comments = r.lines[1:], r.comments[1:]
	return start
}

// doubtComments notes a comment after a rule that looks like more of the rule.
func (r *reader) doubtComments() {
	symbols := map[string]bool{}
	for _, tokens := range r.lines {
		for _, t := range tokens {
			symbols[t.text] = true
		}
	}
	for _, c := range r.comments {
		words := strings.Fields(strings.Trim(c.text, "#/*"))
		glued := c.text[0] == '#' && len(words) > 0 && strings.HasPrefix(c.text[1:], words[0])
		rule := slices.ContainsFunc(words, func(word string) bool { return r.lefts[word] }) && !slices.ContainsFunc(words, func(word string) bool { return !symbols[word] })
		if glued || rule || strings.TrimSpace(c.text) == "#" {
			line, _ := r.text.Position(c.span.Start)
			r.guess("%s on line %d is read as a comment. A sign that is a terminal goes in quotes.", source.Quote(strings.TrimSpace(c.text)), line)
			return
		}
	}
}
