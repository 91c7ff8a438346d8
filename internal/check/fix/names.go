package fix

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"pl0i/internal/text/diag"
	"pl0i/internal/text/source"
	"pl0i/internal/text/spell"
	"pl0i/internal/typed/builtin"
	"pl0i/lexer"
)

// This file guesses at a name that is misspelt, broken in two, lost or never declared.

const mostNames = 4 // that are tried for one word

// languageWords returns the keywords and the built-in names.
func languageWords() []string {
	var words []string
	for _, word := range lexer.Words() {
		words = append(words, word.String())
	}
	return append(append(words, builtin.Names()...), "self", "result", "Create", "Destroy", "Free", "ClassName")
}

func nearest(word string, known []string) []string {
	near := slices.DeleteFunc(spell.Near(word, slices.Values(known)), func(name string) bool { return strings.EqualFold(name, word) })
	return near[:min(len(near), mostNames)]
}

// rename replaces the tokens at the indices.
func (m *mender) rename(indices []int, name string) (edits []diag.Edit) {
	for _, i := range indices {
		edits = append(edits, m.replace(i, name))
	}
	return edits
}

// misnamed takes the name that f is about for another. If that stands only in
// its declaration and this one more often, the slip is in the declaration.
func (m *mender) misnamed(f finding) (all []guess) {
	i := m.index(f.at.Start)
	word := m.token(i)
	if word.Kind != lexer.Name || word.Span != f.at {
		return nil
	}
	names := nearest(word.Text, slices.Concat(m.names, languageWords()))
	if f.Code != diag.Undeclared && f.Code != diag.NoField && f.Meant == "" { // the name means something, and another that fits is only chance
		names = slices.DeleteFunc(names, func(name string) bool { return !sameLetters(name, word.Text) || len(name) < 3 })
	}
	if f.Meant != "" && !slices.Contains(names[:min(1, len(names))], f.Meant) {
		names = slices.Insert(names, min(1, len(names)), f.Meant)
		if !sameLetters(names[0], word.Text) {
			slices.Reverse(names[:min(2, len(names))])
		}
	}
	for _, name := range names {
		hint, uses := spell.Hint(name), m.usesOf(name)
		if len(uses) > 0 && (len(uses) < len(m.usesOf(word.Text)) || len(uses) == 1 && m.mentions(name) < m.mentions(word.Text)) {
			for _, declaration := range uses[:min(len(uses), mostNames)] {
				all = append(all, one(m.replace(declaration, word.Text), "it is declared as "+source.Quote(name)+"; spell both alike"))
			}
		}
		sure := name == f.Meant
		all = append(all, guess{edits: m.rename([]int{i}, name), hint: hint, sure: sure}, guess{edits: m.rename(m.usesOf(word.Text), name), hint: hint, sure: sure})
	}
	for _, name := range names { // the slip is in the declaration, though other blocks have that name too
		if sameLetters(name, word.Text) && len(m.usesOf(name)) == 1 {
			all = append(all, one(m.replace(m.usesOf(name)[0], word.Text), "it is declared as "+source.Quote(name)+"; spell both alike"))
		}
	}
	return all
}

// mentions counts a word in the whole text, since a comment may show how it is spelt.
func (m *mender) mentions(word string) (n int) {
	for other := range strings.FieldsFuncSeq(m.content, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) && r != '_' }) {
		if strings.EqualFold(other, word) {
			n++
		}
	}
	return n
}

func sameLetters(a, b string) bool {
	sorted := func(s string) []rune { return slices.Sorted(slices.Values([]rune(strings.ToLower(s)))) }
	return slices.Equal(sorted(a), sorted(b))
}

// misspelt takes a rare word near f for a keyword or another name, and splits a keyword from the name after it.
func (m *mender) misspelt(f finding) (all []guess) {
	for _, i := range m.near(f) {
		t := m.token(i)
		if t.Kind != lexer.Name || len(m.usesOf(t.Text)) > 1 && t.Span != f.at || t.Word != lexer.NoWord && t.Word != lexer.Fi {
			continue
		}
		for _, word := range nearest(t.Text, languageWords()) {
			if len(t.Text) > 2 || sameLetters(word, t.Text) {
				all = append(all, one(m.replace(i, inStyle(word, t.Text)), fmt.Sprintf("did you mean %q for %s?", word, source.Quote(t.Text))))
			}
		}
		for _, word := range lexer.Words() {
			n := len(word.String())
			if len(t.Text) > n && strings.EqualFold(t.Text[:n], word.String()) && len(m.usesOf(t.Text[n:])) > 0 {
				all = append(all, one(diag.Insert(t.Span.Start+n, " "), fmt.Sprintf("%q needs a blank after it", word)))
			}
		}
	}
	return all
}

// inStyle writes word in capitals if what it replaces is.
func inStyle(word, written string) string {
	if written == strings.ToUpper(written) {
		return strings.ToUpper(word)
	}
	return word
}

// brokenName joins a name that has a blank or a hyphen in it, wherever it stands.
func (m *mender) brokenName(f finding) (all []guess) {
	for _, i := range m.near(f) {
		width := 2
		if m.token(i+1).Kind == lexer.Minus && m.touching(i+1) && m.touching(i+2) {
			width = 3
		}
		first, last := m.token(i), m.token(i+width-1)
		if !isPlainName(first) || !isWord(last) || last.First || last.Span.End < f.at.Start || first.Span.Start > f.at.End {
			continue
		}
		if len(m.usesOf(first.Text+last.Text)) > 0 {
			all = append(all, one(diag.Replace(first.Span.To(last.Span), first.Text+last.Text), spell.Hint(first.Text+last.Text)))
		}
		g := guess{hint: `a name has only letters, digits and "_"`}
		for _, use := range m.usesOf(first.Text) {
			if end := m.token(use + width - 1); end.Text == last.Text && (width == 2 || m.token(use+1).Kind == lexer.Minus) {
				g.edits = append(g.edits, diag.Replace(m.token(use).Span.To(end.Span), first.Text+"_"+last.Text))
			}
		}
		if width == 3 || len(g.edits) > 1 || len(m.usesOf(first.Text+"_"+last.Text)) > 0 {
			all = append(all, g)
		}
	}
	return all
}

// lostName puts back a name that the text itself points to: one that is used
// only further on, one that is declared and not fully used, or the type that fits.
func (m *mender) lostName(f finding) (all []guess) {
	const mostTried = 40
	at := m.index(f.at.Start)
	before, after := m.token(at-1), m.token(at)
	if endsValue(before) && !spelt(before, "function type of") || startsValue(after) && after.Kind != lexer.LeftParen {
		return nil
	}
	var names []string
	if spelt(before, ": of") {
		names = []string{"integer", "real", "string", "boolean"}
	}
	inDeclaration := spelt(before, "var const type procedure function , ; (") && spelt(after, ", ; : = ( ) [")
	target := after.Kind == lexer.Becomes || spelt(before, "? read") || before.Kind == lexer.LeftParen && spelt(m.token(at-2), "read readln")
	for _, name := range m.names {
		uses := m.usesOf(name)
		// A variable that is only read lacks a store, and one that is only stored lacks a reading.
		lacking := uses[0] < at && !spelt(m.token(uses[0]-1), "program .") && !slices.ContainsFunc(uses[1:], func(i int) bool { return m.stored(i) == target })
		if builtin.Find(name) == nil && (lacking || inDeclaration && uses[0] > at && !m.declares(uses[0])) {
			names = append(names, name)
		}
	}
	if step := m.token(at + 1); after.Kind == lexer.Becomes && isPlainName(step) && spelt(m.token(at+2), "+ - * / div") && m.token(at+3).Kind == lexer.Integer {
		names = append(names, step.Text) // as in "i := i + 1"
	}
	for _, name := range names[:min(len(names), mostTried)] {
		edit := diag.Respell(m.content, source.Span{Start: after.Span.Start, End: after.Span.Start}, name)
		if after.Kind == lexer.Becomes {
			edit.Text += " "
		} else if after.First && !opensStatement(before) {
			edit = diag.Insert(before.Span.End, " "+name)
		}
		all = append(all, one(edit, "the name that is missing here may be "+source.Quote(name)))
	}
	return all
}

// stored reports whether the name at i is given a value there.
func (m *mender) stored(i int) bool {
	return m.token(i+1).Kind == lexer.Becomes && m.token(i-1).Kind != lexer.FieldDot ||
		spelt(m.token(i-1), "? read readln") || spelt(m.token(i-2), "read readln")
}

// declares reports whether token i plainly is the name in a declaration.
func (m *mender) declares(i int) bool {
	return spelt(m.token(i-1), "var const type procedure function")
}

// declared declares a name that is given a value somewhere.
func (m *mender) declared(f finding) (all []guess) {
	name := m.text.Slice(f.at)
	if !slices.ContainsFunc(m.usesOf(name), m.stored) || len(f.Notes) > 0 {
		return nil
	}
	if m.index(f.at.Start) == 0 && m.token(1).Kind == lexer.Becomes {
		all = append(all, one(diag.Insert(f.at.Start, "var "), ""))
	}
	// It goes on a line of its own, above the first routine or block.
	i := max(0, slices.IndexFunc(m.all[:m.index(f.at.Start)], func(t lexer.Token) bool { return t.First && spelt(t, "procedure function begin") }))
	end := "\n"
	if !strings.Contains(m.content, end) {
		end = " "
	}
	for _, typed := range [...]string{"", ": real", ": string", ": boolean"} {
		all = append(all, one(diag.Insert(m.token(i).Span.Start, "var "+name+typed+";"+end), ""))
	}
	if len(f.Meant) > 0 {
		for i := range all {
			all[i].hint = fmt.Sprintf(`declare it first, with "var %s"`, source.Shorten(name, 30))
		}
	}
	return all
}
