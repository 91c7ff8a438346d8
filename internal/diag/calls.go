package diag

import (
	"fmt"
	"iter"
	"strconv"

	"pl0i/internal/source"
	"pl0i/internal/style"
)

// A Frame is a running routine, and the place that it has reached.
type Frame struct {
	Routine string
	Source  *source.Text
	Span    source.Span
}

// InFrames returns cause as a runtime error, pinned to the innermost frame
// that is in entry. Below it come the failing line and the calls that led
// there, with repeats folded and a long middle left out. Frames go outwards.
func InFrames(cause error, entry *source.Text, frames iter.Seq[Frame]) *Diagnostic {
	const shownAtEachEnd = 5
	var distinct []Frame
	var repeats []int
	pinned := -1
	for frame := range frames {
		if n := len(distinct); n == 0 || distinct[n-1] != frame {
			distinct, repeats = append(distinct, frame), append(repeats, 0)
		}
		if repeats[len(repeats)-1]++; pinned < 0 && frame.Source == entry {
			pinned = len(distinct) - 1
		}
	}
	pinned = max(pinned, 0)
	d := Errorf(Runtime, distinct[pinned].Source, distinct[pinned].Span, "%v", cause)
	d.Cause = cause
	repeats[0]-- // that one is the failing place itself
	if failing := distinct[0]; pinned > 0 {
		d.WithNote("it happened in "+source.Quote(failing.Routine)+", at "+Place(failing.Source, failing.Span), failing.Source, failing.Span)
		if pinned == len(distinct)-1 {
			repeats[pinned]--
		}
	}
	omitted := 0
	for i, caller := range distinct {
		switch {
		case repeats[i] == 0:
		case i > shownAtEachEnd && i < len(distinct)-shownAtEachEnd:
			omitted += repeats[i]
		default:
			if omitted > 0 {
				d.Notes, omitted = append(d.Notes, Note{Message: "… " + source.Count(omitted, "more call", "more calls") + " …"}), 0
			}
			d.Notes = append(d.Notes, caller.note(repeats[i]))
		}
	}
	return d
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
