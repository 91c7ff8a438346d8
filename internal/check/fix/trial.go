package fix

import (
	"context"
	"slices"
	"sort"
	"strings"

	"pl0i/internal/text/diag"
	"pl0i/internal/text/source"
)

// A finding is a diagnostic with its place in the whole text, as that was before any edit.
type finding struct {
	*diag.Diagnostic
	at source.Span
	// moved says that it was found in a mended text, so its candidates point into that.
	moved bool
}

// A key is what stays the same of a diagnostic while the text round it changes.
type key struct {
	offset  int
	kind    diag.Kind
	warning bool
}

func (f finding) key() key                { return key{f.at.Start, f.Kind, f.Warning} }
func (f finding) same(other finding) bool { return f.key() == other.key() }
func (f finding) ofSyntax() bool          { return f.Kind == diag.Syntax || f.Kind == diag.Lexical }

// locate finds d in text, of which its Source may be only some lines.
func locate(text *source.Text, d *diag.Diagnostic) (f finding, inside bool) {
	if d.Source == text {
		return finding{Diagnostic: d, at: d.Span}, true
	}
	part := d.Source.Content
	start := sort.Search(len(text.Content), func(offset int) bool {
		line, _ := text.Line(offset)
		return line >= d.Source.FirstLine
	})
	inside = d.Source.Name == text.Name && d.Source.FirstLine >= text.FirstLine && strings.HasPrefix(text.Content[start:], part)
	return finding{Diagnostic: d, at: source.Span{Start: start + d.Span.Start, End: start + d.Span.End}}, inside && d.Span.End <= len(part)
}

// trial returns what the text has once edits, and the fixes so far, are made.
func (m *mender) trial(ctx context.Context, edits []diag.Edit) (all []finding) {
	edits = slices.Concat(m.done, edits)
	mended := &source.Text{Name: m.text.Name, FirstLine: m.text.FirstLine, Content: diag.Apply(m.content, edits)}
	back := diag.Inverse(m.content, edits)
	m.left -= len(mended.Content) + costOfATrial
	for _, d := range m.try(ctx, mended) {
		m.left -= costOfAFinding
		f, inside := locate(mended, d)
		f.at, f.moved = source.Span{Start: diag.Moved(f.at.Start, back), End: diag.Moved(f.at.End, back)}, len(edits) > 0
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

// judge compares what the text has after the guess g for f with what it had before.
func (m *mender) judge(f finding, g guess, after []finding) verdict {
	old := map[key]bool{}
	for _, known := range m.known {
		old[known.key()] = true
	}
	reach, v := f.at.End, cures
	for _, e := range g.edits {
		reach = max(reach, e.Span.End)
	}
	for _, a := range after {
		switch {
		case a.same(f):
			return fails
		case old[a.key()], a.Warning && a.Kind == diag.Name: // names are judged more fully once the errors are gone
		case a.Warning:
			v = min(v, warns)
		case g.sure && m.wasHidden(f, a, reach):
			v = min(v, uncovers)
		default:
			return fails
		}
	}
	return v
}

// wasHidden reports whether the new error a is a mistake of its own, and no
// sign that the edits for f, which end at reach, were wrong.
func (m *mender) wasHidden(f, a finding, reach int) bool {
	switch {
	case !f.ofSyntax() || a.at.Start < reach:
		return false
	case a.ofSyntax(): // close behind, only one that the parser knows by name
		lines := strings.Count(m.text.Slice(source.Span{Start: reach, End: a.at.Start}), "\n")
		return lines > 1 || lines == 1 && len(a.Candidates) > 0
	}
	return a.Code == diag.Undeclared
}
