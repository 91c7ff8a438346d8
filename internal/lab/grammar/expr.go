package grammar

import (
	"slices"

	"pl0i/internal/text/source"
)

// An Op is the sort of an expression.
type Op uint8

// The sorts.
const (
	Leaf Op = iota
	Sequence
	Choice
	Repeat
	Class
)

// Unbounded is the Most of a repetition that has no end.
const Unbounded = -1

// An Expr is a right side as it was written, in EBNF or as a regular expression.
type Expr struct {
	Op Op
	// Mention is a leaf's symbol. A class has its spelling there, and every sort its span.
	Mention
	Parts       []*Expr // a repetition has one
	Least, Most int     // of a repetition
	Ranges      []Range // of a class
	prec        string  // what "%prec" names in an alternative
}

// A Definition is what one arrow says. Its right side is a choice of sequences.
type Definition struct {
	Left  Mention
	Right *Expr
}

// NewLeaf returns the expression that is one symbol.
func NewLeaf(kind Kind, text string, span source.Span) *Expr {
	return &Expr{Mention: Mention{Name{kind, text}, span}}
}

// NewExpr returns a sequence or a choice.
func NewExpr(op Op, span source.Span, parts ...*Expr) *Expr {
	return &Expr{Op: op, Mention: Mention{Span: span}, Parts: parts}
}

func repeated(part *Expr, least, most int, span source.Span) *Expr {
	return &Expr{Op: Repeat, Mention: Mention{Span: span}, Parts: []*Expr{part}, Least: least, Most: most}
}

// suffixed returns part with "*", "+" or "?" after it.
func suffixed(part *Expr, sign byte, span source.Span) *Expr {
	least, most := 0, Unbounded
	switch sign {
	case '+':
		least = 1
	case '?':
		most = 1
	}
	return repeated(NewExpr(Sequence, span, part), least, most, span)
}

// Has reports whether test holds for e or for a part of it at any depth.
func (e *Expr) Has(test func(*Expr) bool) bool {
	return test(e) || slices.ContainsFunc(e.Parts, func(part *Expr) bool { return part.Has(test) })
}

// Bare returns e without the sequences and choices of one part that stand round it.
func (e *Expr) Bare() *Expr {
	for (e.Op == Sequence || e.Op == Choice) && len(e.Parts) == 1 {
		e = e.Parts[0]
	}
	return e
}

// Definitions returns one definition for each nonterminal that was written, the
// start symbol's first. Those that stand for brackets are inside the others.
func (g *Grammar) Definitions() []Definition {
	written := g.written
	if written == nil {
		for _, p := range g.productions(g.Rules) {
			right := NewExpr(Sequence, p.Span)
			for _, m := range p.Right {
				right.Parts = append(right.Parts, &Expr{Mention: m})
			}
			written = append(written, Definition{p.Left, NewExpr(Choice, p.Span, right)})
		}
	}
	merged := []Definition{{Mention{Name: g.names[g.Start]}, &Expr{Op: Choice}}}
	places := map[Name]int{g.names[g.Start]: 0}
	for _, d := range written {
		if _, known := places[d.Left.Name]; !known {
			places[d.Left.Name], merged = len(merged), append(merged, Definition{d.Left, &Expr{Op: Choice}})
		}
		right := merged[places[d.Left.Name]].Right
		right.Parts = append(right.Parts, d.Right.Parts...)
	}
	return merged
}

// UsesEBNF reports whether some right side has a repetition, an option or a group.
func (g *Grammar) UsesEBNF() bool {
	return slices.ContainsFunc(g.written, func(d Definition) bool {
		return d.Right.Has(func(e *Expr) bool { return e != d.Right && (e.Op == Repeat || e.Op == Choice) })
	})
}

// IsClass reports whether s is the nonterminal that stands for a class such as [a-z].
func (g *Grammar) IsClass(s Symbol) bool { return g.classes[g.names[s]] }
