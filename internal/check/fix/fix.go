// Package fix takes a wrong text with its errors, and gives each error the small
// edit that cures it, if there is one.
//
// Its one idea is that a guess is cheap and a trial is sure. The parser and the
// checker propose edits beside their hints, and this package adds its own from
// the tokens round the error. Each is made on a copy, which is then parsed and
// checked again, and only one that removes the error is offered. No guess makes
// up a number or chooses an operator: a program that runs and is wrong is no cure.
package fix

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"pl0i/internal/text/diag"
	"pl0i/internal/text/source"
	"pl0i/parser"
)

// The trials are bounded by work and not by time, so the advice is the same on every machine.
const (
	mostTrials     = 250     // for one error
	budget         = 4 << 20 // bytes to check again, for one text
	costOfATrial   = 1 << 10 // beside its bytes
	costOfAFinding = 1 << 8
)

// A Trial parses and checks a text, runs and keeps nothing of it, and returns
// all its errors and warnings.
type Trial func(ctx context.Context, text *source.Text) diag.List

// A guess is one candidate. Its hint and message, if it has them, replace
// those of the error that it cures.
type guess struct {
	edits         []diag.Edit
	hint, message string
	at            *source.Span // the true place of the mistake, if the error has another
	// sure says that the mistake was recognised, so errors that it hid may come to light.
	sure bool
}

// Offer sets the Fix of each error in list that it can cure, and returns list
// without the errors that only follow from an earlier one. They must point
// into text, or into whole lines of it.
func Offer(ctx context.Context, text *source.Text, list diag.List, try Trial) diag.List {
	return offer(ctx, text, parser.Options{}, list, try)
}

// offer is told by options where the code starts, and what earlier entries declared.
func offer(ctx context.Context, text *source.Text, options parser.Options, list diag.List, try Trial) diag.List {
	if !list.HasError() || slices.ContainsFunc(list, pastALimit) || 4*len(text.Content) > budget || 4*costOfAFinding*len(list) > budget {
		return list
	}
	m := &mender{text: text, try: try, left: budget, tokens: tokensOf(text.Content, options.Start), session: options.Declared}
	m.known = m.trial(ctx, nil)
	var kept diag.List
	tried := 0
	for _, d := range list {
		f, inside := locate(text, d)
		switch {
		case d.Warning || !inside || d.Kind == diag.Runtime || d.Kind == diag.Command:
		case m.cured[f.key()]:
			continue
		case tried < diag.MaxShown && slices.ContainsFunc(m.known, f.same):
			tried++
			m.mend(ctx, f)
		}
		kept = append(kept, d)
	}
	return kept
}

func pastALimit(d *diag.Diagnostic) bool { return d.Code == diag.Limit }

// A mender works on one text, from its first error to its last.
type mender struct {
	tokens
	text    *source.Text
	try     Trial
	session func(name string) (declared, takesArguments bool) // or nil
	left    int                                               // of the budget
	// done holds the fixes so far. Every trial makes them too, since the parser
	// keeps quiet after a mistake, and a wrong guess could hide there.
	done  []diag.Edit
	known []finding // what the text has, with those made
	cured map[key]bool
	// misread says that a mistake of syntax has found no cure, so that a trial proves less.
	misread bool
}

// mend gives f the first of its best guesses.
func (m *mender) mend(ctx context.Context, f finding) {
	var best guess
	var left []finding
	grade, tried := fails, map[string]bool{}
	for g := range m.guesses(f) {
		if m.left <= 0 || len(tried) == mostTrials || ctx.Err() != nil || grade == cures || grade > fails && best.sure && !g.sure {
			break
		}
		if id := fmt.Sprint(g.edits); !tried[id] {
			tried[id] = true
			after := m.trial(ctx, g.edits)
			if v := m.judge(f, g, after); v > grade && ctx.Err() == nil {
				best, grade, left = g, v, after
			}
		}
	}
	if grade == fails {
		m.misread = m.misread || f.ofSyntax()
		return
	}
	if grade > uncovers { // or else the others may only be hidden in their turn
		m.noteCured(left)
	}
	m.done, m.known = append(m.done, best.edits...), left
	f.Source, f.Span, f.Fix, f.Hint = m.text, f.at, best.edits, cmp.Or(best.hint, f.Hint)
	if best.message != "" {
		f.Message, f.Notes = best.message, nil
	}
	if best.at != nil {
		f.Span, f.Kind = *best.at, diag.Syntax
	}
}

func (m *mender) noteCured(left []finding) {
	if m.cured == nil {
		m.cured = map[key]bool{}
	}
	for _, old := range m.known {
		m.cured[old.key()] = true
	}
	for _, stays := range left {
		delete(m.cured, stays.key())
	}
}
