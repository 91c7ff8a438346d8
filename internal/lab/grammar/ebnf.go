package grammar

import (
	"slices"
	"strings"

	"pl0i/internal/text/diag"
	"pl0i/internal/text/source"
)

const (
	maxNesting  = 100
	bracketHint = "with --ebnf, a bracket that is a terminal goes in quotes"
)

// A definition reads what follows one arrow. Each EBNF bracket in it becomes a new nonterminal.
type definition struct {
	*reader
	left   Mention
	tokens []token
}

func (d *definition) take(kind tokenKind) (token, bool) {
	if len(d.tokens) == 0 || d.tokens[0].kind != kind {
		return token{}, false
	}
	t := d.tokens[0]
	d.tokens = d.tokens[1:]
	return t, true
}

// alternatives = sequence { "|" sequence }.
func (d *definition) alternatives(before token, depth int) ([]Production, *diag.Diagnostic) {
	var all []Production
	for more := true; more; before, more = d.take(bar) {
		p, fault := d.sequence(before, depth)
		if fault != nil {
			return nil, fault
		}
		all = append(all, p)
	}
	return all, nil
}

// sequence = { ( symbol | "ε" | bracket ) [ suffix ] }.
func (d *definition) sequence(before token, depth int) (Production, *diag.Diagnostic) {
	p := Production{Left: d.left, Span: before.span.After()}
	for first := true; len(d.tokens) > 0 && d.tokens[0].kind != bar && d.tokens[0].kind != closer; first = false {
		t, _ := d.take(d.tokens[0].kind)
		var part []Mention
		switch t.kind {
		case arrow:
			return p, d.errorAt(t.span, "the rule has a second arrow").WithHint("start each rule on a line of its own; an arrow that is a terminal goes in quotes")
		case opener:
			var fault *diag.Diagnostic
			if part, t.span, fault = d.bracket(t, depth+1); fault != nil {
				return p, fault
			}
		case bare, quoted, output:
			part = []Mention{d.mention(t)}
		}
		if sign, ok := d.take(suffix); ok {
			t.span = t.span.To(sign.span)
			part = d.suffixed(part, sign.text, t.span)
		}
		if first {
			p.Span = t.span
		}
		p.Right, p.Span = append(p.Right, part...), p.Span.To(t.span)
		if len(p.Right) > MaxLength {
			return p, d.errorAt(t.span, "the rule passes the limit of 40,000 symbols here")
		}
	}
	return p, nil
}

func (d *definition) mention(t token) Mention {
	kind := Terminal
	if t.kind == output {
		kind = Output
	} else if t.kind == bare && d.lefts[t.text] {
		kind = Nonterminal
	}
	return Mention{Name{kind, t.text}, t.span}
}

// bracket = "(" alternatives ")" | "[" alternatives "]" | "{" alternatives "}".
func (d *definition) bracket(open token, depth int) ([]Mention, source.Span, *diag.Diagnostic) {
	if depth > maxNesting {
		return nil, open.span, d.errorAt(open.span, "brackets nest deeper than the limit of %d", maxNesting)
	}
	inside, fault := d.alternatives(open, depth)
	if fault != nil {
		return nil, open.span, fault
	}
	want := string(")]}"[strings.Index("([{", open.text)])
	end, closed := d.take(closer)
	span := open.span.To(end.span)
	switch {
	case !closed:
		return nil, span, d.errorAt(open.span, "this %q is never closed", open.text).WithHint(bracketHint)
	case end.text != want:
		return nil, span, d.errorAt(end.span, "expected %q, found %q", want, end.text).WithNote("it was opened here", d.text, open.span)
	case open.text == "(" && len(inside) == 1:
		return inside[0].Right, span, nil
	}
	return d.helper(inside, open.text, span), span, nil
}

func (d *definition) suffixed(part []Mention, sign string, span source.Span) []Mention {
	inside := []Production{{Right: part, Span: span}}
	switch sign {
	case "?":
		return d.helper(inside, "[", span)
	case "*":
		return d.helper(inside, "{", span)
	}
	return slices.Concat(part, d.helper(inside, "{", span))
}

// helper makes the nonterminal that stands for alternatives in a bracket.
// Repetition recurs on the right, which suits LL and does LR no harm.
func (d *definition) helper(inside []Production, bracket string, span source.Span) []Mention {
	name := Mention{Name{Nonterminal, d.fresh(d.left.Text)}, span}
	for _, p := range inside {
		if p.Left = name; bracket == "{" {
			p.Right = append(slices.Clip(p.Right), name)
		}
		d.helpers = append(d.helpers, p)
	}
	if bracket != "(" {
		d.helpers = append(d.helpers, Production{Left: name, Span: span})
	}
	return []Mention{name}
}
