package report

import (
	"github.com/rivo/uniseg"

	"pl0i/internal/lab/parsing"
	"pl0i/internal/lab/sets"
	"pl0i/internal/text/style"
)

// Derivations shows each tree of a sentence with its derivations and parses.
func (p *Page) Derivations(trees []*parsing.Node) {
	for i, tree := range trees {
		if i > 0 {
			p.Say(style.Error, "The sentence has a second tree, so the grammar is ambiguous.")
		}
		p.derivation("Leftmost derivation:", tree, false)
		p.derivation("Rightmost derivation:", tree, true)
		p.block()
		p.numbers("Left parse: ", tree.LeftParse(p.g))
		if p.numbers("Right parse: ", tree.RightParse(p.g)); p.g.Translates() {
			p.Output(tree.Output(p.g))
		}
		p.Tree(tree)
	}
	if len(trees) == 1 {
		p.Say(style.Strong, "Accepted. The sentence has no other tree.")
	} else {
		p.Say(style.Strong, "Accepted, in more than one way.")
	}
}

// derivation breaks its lines between forms, where it can.
func (p *Page) derivation(title string, tree *parsing.Node, rightmost bool) {
	const mostShown, indent = 20_000, "  " // symbols
	forms, whole := tree.Derivation(rightmost, mostShown)
	p.Say(style.Strong, "%s", title)
	line := p.g.Label(tree.Symbol)
	for _, form := range forms[1:] {
		step := "⇒ " + p.word(sets.WordOf(form...))
		if uniseg.StringWidth(indent+line+" "+step) > p.sheet.TextWidth() {
			p.hanging(style.Plain, indent, line)
			line = step
		} else {
			line += " " + step
		}
	}
	if p.hanging(style.Plain, indent, line); !whole {
		p.line(style.Faint, "… the other forms are left out, since they are so many")
	}
}
