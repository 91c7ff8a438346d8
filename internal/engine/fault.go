package engine

import (
	"errors"
	"fmt"
	"iter"

	"pl0i/internal/ast"
	"pl0i/internal/runtime/heap"
	"pl0i/internal/text/diag"
	"pl0i/internal/text/source"
	"pl0i/internal/typed"
	"pl0i/internal/typed/types"
)

// A fault is a runtime error that comes with advice.
type fault struct{ message, hint string }

func (f *fault) Error() string { return f.message }

var errDepth = &fault{"the call depth passed the limit of 1,000,000", "does the recursion have a case that ends it?"}

// A site is where an instruction came from, and what it takes to word its failure.
type site struct {
	start, end int32    // of its span; there is a site for each instruction, so it is kept small
	shift      int32    // what a subscript adds to its register
	subject    int32    // from 1, the expression among the routine's subjects that a failure is about
	top        register // the first that was free
	op         ast.Op
	swapped    bool // the operands were written the other way round
}

func siteOf(span source.Span) site { return site{start: int32(span.Start), end: int32(span.End)} }

func operatorSite(span source.Span, op ast.Op) site {
	at := siteOf(span)
	at.op = op
	return at
}

func (s site) span() source.Span { return source.Span{Start: int(s.start), End: int(s.end)} }

func (in *instruction) subject() typed.Expr {
	if n := in.owner.sites[in.pc].subject; n > 0 {
		return in.owner.subjects[n-1]
	}
	return nil
}

// fault says why in cannot run, with the values of its operands.
func (in *instruction) fault(r *window) error {
	s, left, right := in.owner.sites[in.pc], r[in.b], in.right(r)
	switch in.op {
	case opLoadElement, opStoreElement, opIndex:
		if x, ok := in.subject().(*typed.Index); ok {
			array := typeOf(x.Array)
			return fmt.Errorf("index %s is outside the bounds %s", array.Index.Literal(r[in.i]), array.Bounds())
		}
		return s.indexFault(r[in.i], in.low+int64(s.shift), int64(in.x))
	case opWithin:
		return errors.New(in.subject().(*typed.RangeCheck).Range.Outside(left))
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

// report words cause as a runtime error, with the calls that led to it.
func (m *Machine) report(cause error, entry *typed.Entry) *diag.Diagnostic {
	d := diag.InFrames(cause, entry.Source, m.frames(entry))
	if advised, ok := errors.AsType[*fault](cause); ok {
		d.Hint = advised.hint
	}
	if misuse, ok := errors.AsType[*heap.Fault](cause); ok {
		misuse.Explain(d)
	}
	if m.event != nil {
		d.Notes = append(d.Notes, m.event.Note())
	}
	return d
}

// frames yields the running routines from the innermost to the entry.
func (m *Machine) frames(entry *typed.Entry) iter.Seq[diag.Frame] {
	return func(yield func(diag.Frame) bool) {
		if m.at == nil {
			yield(diag.Frame{Source: entry.Source, Span: entry.Span})
			return
		}
		in, frame, pinned := m.at, m.frame, false
		for in.owner != &m.entry {
			running := in.owner
			if !yield(diag.Frame{Routine: running.symbol.Name, Source: running.source, Span: running.sites[in.pc].span()}) {
				return
			}
			pinned = pinned || running.source == entry.Source
			in, frame = m.calls[m.memory[frame+returnLink]], int(m.memory[frame+dynamicLink])
		}
		if !pinned || !m.finishing { // no statement started that loop, so it is no call to show
			yield(diag.Frame{Source: entry.Source, Span: m.entry.sites[in.pc].span()})
		}
	}
}
