package grammar

import (
	"slices"
	"strconv"

	"pl0i/internal/text/diag"
	"pl0i/internal/text/source"
)

// A lowering turns definitions into plain rules. Each bracket becomes a new
// nonterminal, whose rules are numbered after those that were written.
type lowering struct {
	text           *source.Text
	rules, helpers []Production
	left           string // whose definition is being lowered
	taken          map[string]bool
	counts         map[string]int     // of the helpers made for each left side
	classes        map[string]Mention // by spelling
	length         int
	fault          *diag.Diagnostic
}

// FromDefinitions returns the grammar of definitions, the first of which is the start symbol's.
func FromDefinitions(text *source.Text, definitions []Definition) (*Grammar, error) {
	if len(definitions) == 0 {
		return nil, syntaxError(text, source.Span{}, "the grammar has no rules").WithHint(ruleHint).Err()
	}
	l := &lowering{text: text, taken: map[string]bool{}, counts: map[string]int{}, classes: map[string]Mention{}}
	for _, d := range definitions {
		l.taken[d.Left.Text] = true
		d.Right.Has(func(e *Expr) bool { l.taken[e.Text] = true; return false })
	}
	for _, d := range definitions {
		l.left = d.Left.Text
		l.add(&l.rules, d.Left, l.alternatives(d.Right))
	}
	if l.fault != nil {
		return nil, l.fault.Err()
	}
	g := New(text, slices.Concat(l.rules, l.helpers))
	g.written, g.classes = definitions, map[Name]bool{}
	for _, m := range l.classes {
		g.classes[m.Name] = true
	}
	return g, nil
}

func (l *lowering) add(list *[]Production, left Mention, alternatives []Production) {
	for _, p := range alternatives {
		p.Left = left
		if l.length += len(p.Right); l.within(l.length, p.Span) {
			*list = append(*list, p)
		}
	}
}

// within reports whether there is room for another rule, with so many symbols in all.
func (l *lowering) within(length int, span source.Span) bool {
	if l.fault == nil && (len(l.rules)+len(l.helpers) >= MaxRules || length > MaxLength) {
		l.fault = syntaxError(l.text, span, "the grammar passes the limit of 10,000 rules or 40,000 symbols here")
	}
	return l.fault == nil
}

// alternatives makes a class that is a whole alternative into one for each character.
func (l *lowering) alternatives(e *Expr) (all []Production) {
	parts := []*Expr{e}
	if e.Op == Choice {
		parts = e.Parts
	}
	for i := 0; i < len(parts) && l.within(len(all), parts[i].Span); i++ {
		if part := parts[i]; part.Bare().Op == Class && e.Op == Choice {
			all = append(all, characterRules(part.Bare())...)
		} else {
			all = append(all, Production{Right: l.symbols(part), Span: part.Span, prec: part.prec})
		}
	}
	return all
}

func characterRules(class *Expr) (all []Production) {
	for _, r := range class.Characters() {
		all = append(all, Production{Right: []Mention{{Name{Terminal, string(r)}, class.Span}}, Span: class.Span})
	}
	return all
}

func (l *lowering) symbols(e *Expr) (right []Mention) {
	switch e.Op {
	case Leaf:
		return []Mention{e.Mention}
	case Sequence:
		for i := 0; i < len(e.Parts) && l.within(len(right), e.Parts[i].Span); i++ {
			right = append(right, l.symbols(e.Parts[i])...)
		}
		return right
	case Choice:
		if len(e.Parts) == 1 {
			return l.symbols(e.Parts[0])
		}
		return []Mention{l.helper(l.alternatives(e), e.Span)}
	case Class:
		if _, known := l.classes[e.Text]; !known {
			l.classes[e.Text] = l.helper(characterRules(e), e.Span)
		}
		return []Mention{{l.classes[e.Text].Name, e.Span}}
	}
	return l.repetition(e)
}

// repetition recurs on the right, which suits LL and does LR no harm.
func (l *lowering) repetition(e *Expr) (right []Mention) {
	inside := l.alternatives(e.Parts[0])
	if e.Least > 0 && l.fault == nil {
		once := inside[0].Right
		if len(inside) > 1 {
			once = []Mention{l.helper(inside, e.Span)}
		}
		if l.within(len(once)*e.Least, e.Span) {
			right = slices.Repeat(once, e.Least)
		}
	}
	optional := func(name Mention, then []Mention) {
		for _, p := range inside {
			p.Right = slices.Concat(p.Right, then)
			l.add(&l.helpers, name, []Production{p})
		}
		l.add(&l.helpers, name, []Production{{Span: e.Span}})
	}
	if e.Most == Unbounded {
		name := l.fresh(e.Span)
		optional(name, []Mention{name})
		return append(right, name)
	}
	var rest []Mention
	for n := e.Least; n < e.Most && l.fault == nil; n++ {
		name := l.fresh(e.Span)
		optional(name, rest)
		rest = []Mention{name}
	}
	return append(right, rest...)
}

func (l *lowering) helper(alternatives []Production, span source.Span) Mention {
	name := l.fresh(span)
	l.add(&l.helpers, name, alternatives)
	return name
}

// fresh returns the next unused name of the form left_1, left_2.
func (l *lowering) fresh(span source.Span) Mention {
	for {
		l.counts[l.left]++
		if name := Derived(l.left, "_"+strconv.Itoa(l.counts[l.left])); !l.taken[name] {
			l.taken[name] = true
			return Mention{Name{Nonterminal, name}, span}
		}
	}
}

// Derived returns the name of a nonterminal with an ending added, inside its angle brackets if it has them.
func Derived(name, ending string) string {
	if angledLength(name) > 0 {
		return name[:len(name)-1] + ending + ">"
	}
	return name + ending
}
