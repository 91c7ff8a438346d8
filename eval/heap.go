package eval

import (
	"pl0i/history"
	"pl0i/internal/runtime/heap"
	"pl0i/internal/runtime/heap/report"
	"pl0i/internal/text/result"
	"pl0i/internal/text/source"
	"pl0i/internal/typed"
	"pl0i/internal/typed/types"
)

// The metacommands that change the heap, as the list of accepted entries has them.
const (
	fitCommand     = ":heap fit "
	collectCommand = ":heap collect"
)

// Heap surveys the heap from the global variables or, if not rooted, from nowhere.
func (s *Session) Heap(rooted bool) *report.Survey {
	var roots []report.Root
	if rooted {
		roots = s.roots()
	}
	return report.New(s.machine.Heap(), s.machine.Text, roots)
}

// Blocks gives the debugger the heap to copy, and the strings that it holds.
func (s *Session) Blocks() (*heap.Heap, func(cell int64) string) {
	return s.machine.Heap(), s.machine.Text
}

func (s *Session) roots() (roots []report.Root) {
	for _, symbol := range s.scope.Symbols() {
		if symbol.Kind == typed.Variable && symbol.Type.Holds(types.PointerKind) {
			roots = append(roots, report.Root{Name: symbol.Name, Value: s.Datum(symbol)})
		}
	}
	return roots
}

// SetFit chooses the heap's strategy. It can be undone like an entry.
func (s *Session) SetFit(fit heap.Fit) error {
	s.machine.Heap().SetFit(fit)
	return s.remove(nil, history.Record{Text: fitCommand + fit.String()})
}

// Collect frees the garbage for the command at span, and returns the steps of
// mark and sweep. It can be undone like an entry.
func (s *Session) Collect(text *source.Text, span source.Span) (result.Result, error) {
	steps := s.Heap(true).Collect(s.machine.Heap().Site(heap.Origin{Source: text, Span: span}))
	return steps, s.remove(nil, history.Record{Text: collectCommand})
}
