// Package fix takes a wrong text with its errors, and gives each error the small
// edit that cures it, if there is one.
//
// Its one idea is that a guess is cheap and a trial is sure. The parser and the
// checker propose edits beside their hints, and this package adds its own from
// the tokens round the error. Each is made on a copy, which is then parsed and
// checked again, and only one that removes the error is offered. No guess makes
// up a value or an operator: a program that runs and is wrong is no cure.
package fix

import (
	"context"
	"slices"
	"sort"
	"strings"

	"pl0i/internal/text/diag"
	"pl0i/internal/text/source"
)

// The trials are bounded by work and not by time, so the advice is the same on every machine.
const (
	mostTrials   = 250     // for one error
	budget       = 4 << 20 // bytes to check again, for one text
	costOfATrial = 1 << 10 // beside its bytes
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
	return offer(ctx, text, 0, list, try)
}

// offer leaves alone what lies before start: a metacommand.
func offer(ctx context.Context, text *source.Text, start int, list diag.List, try Trial) diag.List {
	if !list.HasError() || 4*len(text.Content) > budget {
		return list
	}
	m := &mender{text: text, try: try, left: budget, tokens: tokensOf(text.Content, start)}
	m.before = m.findings(ctx, text)
	var kept diag.List
	var cured []finding
	tried := 0
	for _, d := range list {
		f, inside := locate(text, d)
		switch {
		case d.Warning || !inside || d.Kind == diag.Runtime || d.Kind == diag.Command:
		case slices.ContainsFunc(cured, f.same):
			continue
		case tried < diag.MaxShown && slices.ContainsFunc(m.before, f.same):
			tried++
			cured = append(cured, m.mend(ctx, f)...)
		}
		kept = append(kept, d)
	}
	return kept
}

// A mender works on one text.
type mender struct {
	tokens
	text   *source.Text
	try    Trial
	left   int       // of the budget
	before []finding // of the text as it is
}

// A finding is a diagnostic with its place in the whole text.
type finding struct {
	*diag.Diagnostic
	at source.Span
}

func (f finding) same(other finding) bool {
	return f.at.Start == other.at.Start && f.Kind == other.Kind && f.Warning == other.Warning
}

// locate finds d in text, of which its Source may be only some lines.
func locate(text *source.Text, d *diag.Diagnostic) (f finding, inside bool) {
	part := d.Source.Content
	start := sort.Search(len(text.Content), func(offset int) bool {
		line, _ := text.Line(offset)
		return line >= d.Source.FirstLine
	})
	inside = d.Source == text || d.Source.Name == text.Name && d.Source.FirstLine >= text.FirstLine && strings.HasPrefix(text.Content[start:], part)
	return finding{d, source.Span{Start: start + d.Span.Start, End: start + d.Span.End}}, inside && d.Span.End <= len(part)
}

func (m *mender) findings(ctx context.Context, text *source.Text) (all []finding) {
	m.left -= len(text.Content) + costOfATrial
	for _, d := range m.try(ctx, text) {
		f, inside := locate(text, d)
		if !inside { // it is in a file that the text loads, or in a routine that it would break
			f.at = source.Span{}
		}
		all = append(all, f)
	}
	return all
}

// A verdict says how well a guess did.
type verdict uint8

const (
	fails    verdict = iota
	uncovers         // the error is gone, and one further on has come to light
	warns            // it is gone, but there is a new warning
	cures
)

// mend gives f the first of its best guesses, and returns the errors that this removes.
func (m *mender) mend(ctx context.Context, f finding) (cured []finding) {
	var best guess
	var tried []string
	grade := fails
	for g := range m.guesses(f) {
		if m.left <= 0 || len(tried) == mostTrials || ctx.Err() != nil || grade == cures || grade > fails && best.sure && !g.sure {
			break
		}
		mended := diag.Apply(m.text.Content, g.edits)
		if slices.Contains(tried, mended) {
			continue
		}
		tried = append(tried, mended)
		after := m.findings(ctx, &source.Text{Name: m.text.Name, FirstLine: m.text.FirstLine, Content: mended})
		if v, gone := m.judge(f, g, mended, after); v > grade && ctx.Err() == nil {
			best, grade, cured = g, v, gone
		}
	}
	if grade == fails {
		return nil
	}
	f.Source, f.Span, f.Fix = m.text, f.at, best.edits
	if best.hint != "" {
		f.Hint = best.hint
	}
	if best.message != "" {
		f.Message, f.Notes = best.message, nil
	}
	if best.at != nil {
		f.Span, f.Kind = *best.at, diag.Syntax
	}
	return cured
}

// judge compares what the mended text has with what the text had, and returns the errors that are gone.
func (m *mender) judge(f finding, g guess, mended string, after []finding) (v verdict, gone []finding) {
	type key struct {
		offset  int
		kind    diag.Kind
		warning bool
	}
	fresh := map[key]finding{}
	for _, a := range after {
		fresh[key{a.at.Start, a.Kind, a.Warning}] = a
	}
	for _, old := range m.before {
		k := key{diag.Moved(old.at.Start, g.edits), old.Kind, old.Warning}
		if _, stays := fresh[k]; stays && old.same(f) {
			return fails, nil
		} else if !stays && !old.Warning && !old.same(f) {
			gone = append(gone, old)
		}
		delete(fresh, k)
	}
	v = cures
	reach := diag.Moved(f.at.End, g.edits)
	for _, e := range g.edits {
		reach = max(reach, diag.Moved(e.Span.End, g.edits))
	}
	for _, a := range fresh {
		switch {
		case a.Warning && a.Kind == diag.Name: // names are judged more fully once the errors are gone
		case a.Warning:
			v = min(v, warns)
		case g.sure && wasHidden(f, a, mended, reach):
			v = min(v, uncovers)
		default:
			return fails, nil
		}
	}
	if v == uncovers {
		return v, nil // the others may only be hidden in their turn
	}
	return v, gone
}

// wasHidden reports whether the new error a is a mistake of its own, and no
// sign that the edits, which end at reach, were wrong.
func wasHidden(f, a finding, mended string, reach int) bool {
	ofSyntax := func(f finding) bool { return f.Kind == diag.Syntax || f.Kind == diag.Lexical }
	switch {
	case !ofSyntax(f):
		return false
	case ofSyntax(a):
		return a.at.Start > reach && strings.Count(mended[reach:a.at.Start], "\n") > 1
	}
	return a.Code == diag.Undeclared && a.at.Start >= reach
}
