package fix

import (
	"fmt"

	"pl0i/internal/text/source"
	"pl0i/lexer"
)

// This file guesses at a word or sign that is written for another, or once too often.

// confusions lists what is written for what.
var confusions = [...]struct{ written, meant string }{
	{"= == : ;", ":="}, {":= :", "="}, {", . :", ";"}, {"; .", ","}, {"; ,", "."}, {"= ;", ":"},
	{"do : ; ,", "then"}, {"then : ; , loop", "do"}, {"do then :", "of"}, {"]", ")"}, {")", "]"}, {"- , : to", ".."}, {".. , until", "to"},
}

func (m *mender) confused(f finding) (all []guess) {
	at := m.index(f.at.Start)
	for _, i := range [...]int{at, at - 1, m.index(f.at.End)} {
		for _, c := range &confusions {
			if t := m.token(i); spelt(t, c.written) && m.mayBe(i, c.meant) {
				edit := m.replace(i, c.meant)
				if len(c.meant) > 1 && c.meant != ".." && m.touching(i) && edit.Text[0] != ' ' {
					edit.Text = " " + edit.Text
				}
				all = append(all, one(edit, fmt.Sprintf("write %q in place of %q", c.meant, t.Text)))
			}
		}
	}
	return append(all, m.brackets(f)...)
}

// mayBe reports whether the sign at i stands as meant would: a ";" ends a line or comes before a statement, and a "," does neither.
func (m *mender) mayBe(i int, meant string) bool {
	switch next := m.token(i + 1); meant {
	case ";":
		return endsStatement(m.token(i-1)) && next.Kind != lexer.Semicolon && (next.First || !m.touching(i+1))
	case ",":
		return !next.First
	}
	return true
}

func (m *mender) spare(f finding) (all []guess) {
	at := m.index(f.at.Start)
	for _, i := range [...]int{at, at - 1, m.index(f.at.End)} {
		t := m.token(i)
		doubled := t.Text != "" && t.Text == m.token(i-1).Text && !isPlainName(t) && t.Kind != lexer.Integer
		needless := t.Word == lexer.Call && aName(m.token(i+1)) || spelt(t, ", .") && !startsValue(m.token(i+1)) || t.Kind == lexer.Colon && m.token(i+1).First
		if doubled || needless || spelt(t, "; ) ] then do end") || t.Kind == lexer.Bad && len([]rune(t.Text)) == 1 && !endsValue(m.token(i+1)) {
			all = append(all, one(m.remove(i), "remove the "+source.Quote(t.Text)))
		}
	}
	return all
}
