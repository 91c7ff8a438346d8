package pmachine

import (
	"errors"
	"fmt"

	"pl0i/internal/pcode"
	"pl0i/internal/runtime/heap"
	"pl0i/internal/runtime/textio"
	"pl0i/internal/text/diag"
	"pl0i/internal/text/source"
)

// advice is a failure that comes with a hint.
type advice struct {
	error
	hint string
}

func advise(hint, format string, args ...any) error {
	return &advice{fmt.Errorf(format, args...), hint}
}

// located is a failure that is blamed on a part of its instruction's statement.
type located struct {
	error
	span source.Span
}

func (l *located) Unwrap() error { return l.error }

// inLoop is a failure of the event loop itself, as it starts or finishes event.
type inLoop struct {
	error
	event *Event
}

func (l *inLoop) Unwrap() error { return l.error }

func (m *Machine) report(cause error) error {
	if _, unwritable := errors.AsType[*textio.WriteError](cause); unwritable {
		return cause
	}
	loop, betweenCalls := errors.AsType[*inLoop](cause)
	d := diag.InFrames(cause, m.Program.Main.Source, func(yield func(diag.Frame) bool) {
		pinned := false
		for frame := range m.Frames() {
			site := m.Program.Sites[frame.Address]
			part, isLocated := errors.AsType[*located](cause)
			switch innermost := frame.Depth == m.Depth; {
			case frame.Depth == 0 && m.endsMain(frame.Address) && (betweenCalls || !innermost):
				if pinned { // no statement started that loop, so it is no call to show
					return
				}
				site.Span = source.Span{Start: m.Program.Main.Span.Start, End: m.Program.Main.Span.Start}
			case innermost && isLocated && !betweenCalls:
				site.Span = part.span
			}
			pinned = pinned || site.Block.Source == m.Program.Main.Source
			if !yield(diag.Frame{Routine: m.NameOf(frame), Source: site.Block.Source, Span: site.Span}) {
				return
			}
		}
	})
	if advised, ok := errors.AsType[*advice](cause); ok {
		d.Hint = advised.hint
	}
	if fault, ok := errors.AsType[*heap.Fault](cause); ok {
		fault.Explain(d)
	}
	if betweenCalls {
		d.Notes = append(d.Notes, loop.event.Note())
	} else if m.handling != nil {
		d.Notes = append(d.Notes, m.handling.event.Note())
	}
	_ = m.options.Output.CloseLine() // an error stays, and the next write reports it
	return d.Err()
}

// endsMain reports whether the instruction at address, in the main program, ends it.
func (m *Machine) endsMain(address int) bool {
	in := &m.Program.Code[address]
	return !m.Program.IsListing() && (in.Op == pcode.RET || in.Op == pcode.OPR && in.A == pcode.Return)
}
