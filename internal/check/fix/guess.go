package fix

import (
	"fmt"
	"iter"
	"slices"

	"pl0i/internal/text/diag"
	"pl0i/internal/text/source"
)

// A step gives the guesses of one kind.
type step func(finding) []guess

// guesses yields the candidates for f, the likeliest first.
func (m *mender) guesses(f finding) iter.Seq[guess] {
	var steps []step
	switch {
	case f.Code == diag.Beyond, m.misread && f.ofSyntax():
		steps = []step{m.proposed}
	case f.Code == diag.Undeclared:
		steps = []step{m.habits, m.warnedOf, m.brokenName, m.proposed, m.misnamed, m.misspelt, m.declared, m.unquoted}
	case f.Code == diag.NotCallable:
		steps = []step{m.proposed, m.brackets, m.lostSign, m.lostHead}
	case f.Kind == diag.Name || f.Kind == diag.Type:
		steps = []step{m.proposed, m.misnamed, m.brokenName, m.brackets, m.habits, m.lostSign}
	case f.Code == diag.FinalDot:
		steps = []step{m.warnedOf, m.lostHead, m.proposed, m.misspelt, m.confused, m.spare, m.lost}
	default:
		steps = []step{
			m.habits, m.warnedOf, m.proposed, m.brokenName, m.misspelt, m.unquoted, m.bareValue,
			m.lostSum, m.lost, m.lostGroup, m.lostName, m.confused, m.spare, m.bareArguments, m.lostHead,
		}
	}
	return func(yield func(guess) bool) {
		for _, next := range steps {
			for _, g := range next(f) {
				if m.fits(g.edits) && (g.sure || !m.misread) && !yield(g) {
					return
				}
			}
		}
	}
}

// fits reports whether edits lie in the code, apart from each other and from the fixes so far.
func (m *mender) fits(edits []diag.Edit) bool {
	done := m.start
	for _, e := range diag.InOrder(slices.Concat(m.done, edits)) {
		if e.Span.Start < done || e.Span.End < e.Span.Start {
			return false
		}
		done = e.Span.End
	}
	return len(edits) > 0 && done <= len(m.content)
}

// proposed returns the candidates that came with f.
func (m *mender) proposed(f finding) (all []guess) {
	shift := f.at.Start - f.Span.Start
	for _, edits := range f.Candidates {
		edits = slices.Clone(edits)
		for i := range edits {
			edits[i].Span = source.Span{Start: edits[i].Span.Start + shift, End: edits[i].Span.End + shift}
		}
		all = append(all, guess{edits: edits, sure: true})
	}
	return all
}

// warnedOf returns the cures of the warnings above f: a comment that was left
// open, say, has swallowed what f misses.
func (m *mender) warnedOf(f finding) (all []guess) {
	for _, w := range slices.Backward(m.known) {
		if w.Warning && !w.moved && w.Kind == diag.Syntax && w.at.Start < f.at.Start && len(all) < 6 {
			for _, g := range m.proposed(w) {
				line, _ := m.text.Line(w.at.Start)
				all = append(all, guess{edits: g.edits, hint: fmt.Sprintf("the cause is in line %d: %s", line, w.Message)})
			}
		}
	}
	return all
}

func one(edit diag.Edit, hint string) guess { return guess{edits: []diag.Edit{edit}, hint: hint} }
