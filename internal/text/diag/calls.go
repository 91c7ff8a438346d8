package diag

import (
	"fmt"
	"iter"
	"slices"
	"strconv"

	"pl0i/internal/text/source"
	"pl0i/internal/text/style"
)

// A Frame is a running routine, and the place that it has reached.
type Frame struct {
	Routine string
	Source  *source.Text
	Span    source.Span
}

// A run is identical frames in a row, as a recursion leaves them.
type run struct {
	Frame
	count int
}

// InFrames returns cause as a runtime error, pinned to the innermost frame
// that is in entry. Below it come the failing line and the calls that led
// there, with repeats folded and a long middle left out. Frames go outwards.
func InFrames(cause error, entry *source.Text, frames iter.Seq[Frame]) *Diagnostic {
	var runs []run
	for frame := range frames {
		if last := len(runs) - 1; last >= 0 && runs[last].Frame == frame {
			runs[last].count++
		} else {
			runs = append(runs, run{frame, 1})
		}
	}
	pinned := max(0, slices.IndexFunc(runs, func(r run) bool { return r.Source == entry }))
	d := Errorf(Runtime, runs[pinned].Source, runs[pinned].Span, "%v", cause)
	d.Cause = cause
	runs[0].count-- // that one is the failing place itself
	if failing := runs[0]; pinned > 0 {
		message := fmt.Sprintf("it happened in %s, at %s", source.Quote(failing.Routine), Place(failing.Source, failing.Span))
		d.WithNote(message, failing.Source, failing.Span)
		if pinned == len(runs)-1 {
			runs[pinned].count--
		}
	}
	d.Notes = append(d.Notes, callNotes(runs)...)
	return d
}

func callNotes(runs []run) (notes []Note) {
	const shownAtEachEnd = 5
	omitted := 0
	for i, caller := range runs {
		switch {
		case caller.count == 0:
		case i > shownAtEachEnd && i < len(runs)-shownAtEachEnd:
			omitted += caller.count
		default:
			if omitted > 0 {
				notes = append(notes, Note{Message: "… " + source.Count(omitted, "more call", "more calls") + " …"})
				omitted = 0
			}
			notes = append(notes, caller.note(caller.count))
		}
	}
	return notes
}

func (f Frame) note(times int) Note {
	message := fmt.Sprintf(`by way of "%s" at %s`, f.Source.Excerpt(f.Span, 30), Place(f.Source, f.Span))
	if times > 1 {
		message += ", " + strconv.Itoa(times) + " times"
	}
	return Note{Message: message}
}

// Quote returns the line of span with carets under it, as a diagnostic shows it.
func Quote(text *source.Text, span source.Span, sheet style.Sheet) string {
	r := renderer{sheet: sheet, digits: digits(text, span)}
	r.quote(text, span, style.Hint)
	return r.out.String()
}
