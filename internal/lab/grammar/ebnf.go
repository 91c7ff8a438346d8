package grammar

import (
	"slices"
	"strconv"
	"strings"

	"pl0i/internal/text/diag"
	"pl0i/internal/text/source"
)

const (
	maxNesting     = 100
	nestingMessage = "brackets nest deeper than the limit of 100"
	bracketHint    = "with --ebnf, a bracket that is a terminal goes in quotes"
)

// A rightSide reads what follows one arrow.
type rightSide struct {
	*reader
	tokens []token
}

func (d *rightSide) sees(kind tokenKind) bool { return len(d.tokens) > 0 && d.tokens[0].kind == kind }

func (d *rightSide) take(kind tokenKind) (token, bool) {
	if !d.sees(kind) {
		return token{}, false
	}
	t := d.tokens[0]
	d.tokens = d.tokens[1:]
	return t, true
}

// alternatives = sequence { "|" sequence }.
func (d *rightSide) alternatives(before token, depth int) (*Expr, *diag.Diagnostic) {
	all := NewExpr(Choice, before.span)
	for more := true; more; before, more = d.take(bar) {
		if filled := d.dots(all); filled != nil {
			all.Parts = append(all.Parts, filled.Parts...)
			continue
		}
		sequence, fault := d.sequence(before, depth)
		if fault != nil {
			return nil, fault
		}
		all.Parts = append(all.Parts, sequence)
	}
	return all, nil
}

// dots takes those of 0 | … | 9, and returns the alternatives that they stand for, or nil.
func (d *rightSide) dots(earlier *Expr) *Expr {
	t := d.tokens
	if len(earlier.Parts) == 0 || len(t) < 3 || t[0].kind != bare || !isDots(t[0].text) || t[1].kind != bar || t[2].kind != bare && t[2].kind != quoted {
		return nil
	}
	first := earlier.Parts[len(earlier.Parts)-1].Bare()
	texts, ok := between(first.Text, t[2].text)
	if !ok || first.Op != Leaf {
		return nil
	}
	filled := &Expr{}
	for _, text := range texts {
		filled.Parts = append(filled.Parts, NewExpr(Sequence, t[0].span, NewLeaf(Terminal, text, t[0].span)))
	}
	d.tokens, d.ranged = t[1:], true
	return filled
}

// sequence = { ( symbol | class | "ε" | bracket ) { suffix } } [ "%prec" symbol ].
func (d *rightSide) sequence(before token, depth int) (*Expr, *diag.Diagnostic) {
	all := NewExpr(Sequence, before.span.After())
	for first := true; len(d.tokens) > 0 && !d.sees(bar) && !d.sees(closer); first = false {
		t, _ := d.take(d.tokens[0].kind)
		if t.is("%prec") && (d.sees(bare) || d.sees(quoted)) {
			all.prec, d.tokens = d.tokens[0].text, d.tokens[1:]
			continue
		}
		if first && t.kind == bare && !d.lefts[t.text] && isEmptyAlone(t.text) && (len(d.tokens) == 0 || d.sees(bar) || d.sees(closer)) {
			t.kind = empty
		}
		part, fault := d.part(t, depth)
		if fault != nil {
			return nil, fault
		}
		if sign, ok := d.take(suffix); ok {
			part = suffixed(part, sign.text[0], part.Span.To(sign.span))
		}
		if first {
			all.Span = part.Span
		}
		if all.Span = all.Span.To(part.Span); part.Op == Sequence {
			all.Parts = append(all.Parts, part.Parts...)
		} else {
			all.Parts = append(all.Parts, part)
		}
	}
	return all, nil
}

func (d *rightSide) part(t token, depth int) (*Expr, *diag.Diagnostic) {
	if len(d.tokens) > 1 && d.tokens[0].kind == bare && isDots(d.tokens[0].text) && t.kind == d.tokens[1].kind && (t.kind == quoted || d.EBNF && !d.lefts[t.text]) {
		if class := characterRange(t.text, d.tokens[1].text, t.span.To(d.tokens[1].span)); class != nil {
			d.tokens = d.tokens[2:]
			return class, nil
		}
	}
	if n, err := strconv.Atoi(t.text); err == nil && t.kind == bare && d.quoting && 0 <= n && n <= maxCount && len(d.tokens) > 1 && d.tokens[0].text == "*" && d.tokens[1].startsOperand() && depth < maxNesting {
		next := d.tokens[1] // as in ISO's 3 * digit
		d.tokens = d.tokens[2:]
		part, fault := d.part(next, depth+1)
		if fault != nil {
			return nil, fault
		}
		return repeated(NewExpr(Sequence, part.Span, part), n, n, t.span.To(part.Span)), nil
	}
	switch t.kind {
	case arrow:
		return nil, d.errorAt(t.span, "the rule has a second arrow").WithHint("start each rule on a line of its own; an arrow that is a terminal goes in quotes")
	case endMark:
		return nil, diag.Errorf(diag.Lexical, d.text, t.span, `"$" is reserved for the end of the input`).WithHint(`leave it out, since the tables add it; a dollar sign is '$'`)
	case pattern:
		return nil, d.errorAt(t.span, "a terminal that a regular expression defines can have no other rule").WithHint(`join the alternatives with "|" between the slashes`)
	case opener:
		return d.bracket(t, depth+1)
	case class:
		if t.class.vast() {
			d.guess("%s is read as the printable ASCII characters that it takes.", source.Quote(t.class.Text))
		}
		return t.class, nil
	case empty:
		return NewExpr(Sequence, t.span), nil
	case output:
		return NewLeaf(Output, t.text, t.span), nil
	case bare:
		if d.lefts[t.text] {
			return NewLeaf(Nonterminal, t.text, t.span), nil
		}
	}
	return NewLeaf(Terminal, t.text, t.span), nil
}

// bracket = "(" alternatives ")" | "[" alternatives "]" | "{" alternatives "}" [ counts ].
func (d *rightSide) bracket(open token, depth int) (*Expr, *diag.Diagnostic) {
	if depth > maxNesting {
		return nil, d.errorAt(open.span, nestingMessage)
	}
	written := d.tokens
	inside, fault := d.alternatives(open, depth)
	if fault != nil {
		return nil, fault
	}
	written = written[:len(written)-len(d.tokens)]
	want := string(")]}"[strings.Index("([{", open.text)])
	end, closed := d.take(closer)
	inside.Span = open.span.To(end.span)
	switch {
	case !closed:
		return nil, d.errorAt(open.span, "this %q is never closed", open.text).WithHint(bracketHint)
	case end.text != want:
		return nil, d.errorAt(end.span, "expected %q, found %q", want, end.text).WithNote("it was opened here", d.text, open.span)
	case open.text == "[":
		return repeated(inside, 0, 1, inside.Span), nil
	case open.text == "{":
		return d.counted(inside)
	case len(inside.Parts) > 1:
		return inside, nil
	}
	parts := inside.Parts[0].Parts
	// Such a group would do nothing, and lecture notes do not quote their brackets.
	if !d.quoting && !d.quotesBrackets && !d.sees(suffix) && !slices.ContainsFunc(written, func(t token) bool { return t.kind == suffix }) {
		d.guess(`Round brackets with no "|" inside and no repetition are read as terminals.`)
		parts = slices.Concat([]*Expr{NewLeaf(Terminal, "(", open.span)}, parts, []*Expr{NewLeaf(Terminal, ")", end.span)})
	}
	return NewExpr(Sequence, inside.Span, parts...), nil
}

func (d *rightSide) counted(inside *Expr) (*Expr, *diag.Diagnostic) {
	t, found := d.take(count)
	if !found {
		return repeated(inside, 0, Unbounded, inside.Span), nil
	}
	from, to, _ := strings.Cut(t.text, ",")
	least, most, ok := countsOf(from, to)
	if !ok {
		return nil, d.errorAt(t.span, countMessage)
	}
	return repeated(inside, least, most, inside.Span.To(t.span)), nil
}
