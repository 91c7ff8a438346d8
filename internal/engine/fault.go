package engine

import (
	"errors"
	"fmt"

	"pl0i/internal/ast"
	"pl0i/internal/diag"
	"pl0i/internal/source"
	"pl0i/internal/typed"
	"pl0i/internal/types"
)

// A fault is a runtime error that comes with advice.
type fault struct{ message, hint string }

func (f *fault) Error() string { return f.message }

var errDepth = &fault{"the call depth passed the limit of 1,000,000", "does the recursion have a case that ends it?"}

// A site is where an instruction came from, and what it takes to word its failure.
type site struct {
	span    source.Span
	op      ast.Op
	swapped bool  // the operands were written the other way round
	shift   int32 // what a subscript adds to its register
}

// fault says why in cannot run, with the values of its operands.
func (s site) fault(in *instruction, r *window) error {
	left, right := r[in.b], in.right(r)
	switch in.op {
	case opLoadElement, opStoreElement, opIndex:
		return s.indexFault(r[in.i], in.low+int64(s.shift), int64(in.x))
	case opDivideReal:
		return fmt.Errorf("division by zero: %s / 0.0", types.Real.Format(types.Value{Real: toFloat(left)}))
	case opNegate:
		return overflow(fmt.Sprintf("-(%d)", left))
	}
	if s.swapped {
		left, right = right, left
	} else if s.op == ast.Subtract && in.op == opAdd {
		right = -right
	}
	operation := fmt.Sprintf("%d %s %d", left, s.op, right)
	if right == 0 {
		return errors.New("division by zero: " + operation)
	}
	return overflow(operation)
}

func (s site) indexFault(unshifted, low, length int64) error {
	index := unshifted + int64(s.shift)
	switch {
	case s.shift > 0 && index < unshifted:
		return overflow(fmt.Sprintf("%d + %d", unshifted, s.shift))
	case s.shift < 0 && index > unshifted:
		return overflow(fmt.Sprintf("%d - %d", unshifted, -s.shift))
	}
	return fmt.Errorf("index %d is outside the bounds %d..%d", index, low, low+length-1)
}

func overflow(operation string) error {
	return &fault{"integer overflow: " + operation, "an integer has 64 bits; a real goes further"}
}

// An activation is a routine that is running, and the place that it has reached.
type activation struct {
	routine *routine
	span    source.Span
	count   int // of identical ones in a row
}

// activations lists the running routines from the innermost to the entry.
func (m *Machine) activations(entry *typed.Entry) []activation {
	if m.at == nil {
		return []activation{{&m.entry, entry.Span, 1}}
	}
	var list []activation
	for in, frame := m.at, m.frame; ; {
		running := in.owner
		if span, n := running.sites[in.pc].span, len(list); n > 0 && list[n-1].routine == running && list[n-1].span == span {
			list[n-1].count++
		} else {
			list = append(list, activation{running, span, 1})
		}
		if running == &m.entry {
			return list
		}
		in, frame = m.calls[m.memory[frame+returnLink]], int(m.memory[frame+dynamicLink])
	}
}

// report pins cause to the innermost place in the entry, and shows below it
// the failing line and the calls that led there.
func (m *Machine) report(cause error, entry *typed.Entry) *diag.Diagnostic {
	list := m.activations(entry)
	pinned := 0
	for list[pinned].routine.source != entry.Source {
		pinned++
	}
	d := diag.Errorf(diag.Runtime, entry.Source, list[pinned].span, "%v", cause)
	if d.Cause = cause; pinned > 0 {
		failing := list[0]
		d.WithNote(fmt.Sprintf("it happened in %s, at %s", source.Quote(failing.routine.symbol.Name), diag.Place(failing.routine.source, failing.span)),
			failing.routine.source, failing.span)
	}
	if advised, ok := errors.AsType[*fault](cause); ok {
		d.Hint = advised.hint
	}
	d.Notes = append(d.Notes, callNotes(list, pinned == len(list)-1)...)
	return d
}

// callNotes words the chain of calls, with repeats folded and a long middle left out.
func callNotes(list []activation, entryShown bool) []diag.Note {
	const shownAtEachEnd = 5
	var notes []diag.Note
	omitted := 0
	for i, caller := range list {
		if i == 0 {
			caller.count-- // one of them is the failing place itself
		}
		if caller.count == 0 || entryShown && i == len(list)-1 {
			continue
		}
		if i > shownAtEachEnd && i < len(list)-shownAtEachEnd {
			omitted += caller.count
			continue
		}
		if omitted > 0 {
			notes, omitted = append(notes, diag.Note{Message: "… " + source.Count(omitted, "more call", "more calls") + " …"}), 0
		}
		message := fmt.Sprintf(`by way of "%s" at %s`, caller.routine.source.Excerpt(caller.span, 30), diag.Place(caller.routine.source, caller.span))
		if caller.count > 1 {
			message += fmt.Sprintf(", %d times", caller.count)
		}
		notes = append(notes, diag.Note{Message: message})
	}
	return notes
}
