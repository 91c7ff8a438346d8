// Package report takes a heap and the variables that point into it, and gives
// what there is to see: the table of ":heap", its graph, the leaks, and mark
// and sweep. All rest on one walk from the roots, which keeps a stack of its
// own, so a list may be of any length.
package report

import (
	"fmt"
	"iter"
	"slices"

	"pl0i/internal/runtime/heap"
	"pl0i/internal/text/result"
	"pl0i/internal/text/source"
	"pl0i/internal/text/style"
	"pl0i/internal/typed/types"
)

const (
	mostLines  = 100 // of a table, of marks and of sweeps
	briefValue = 60  // characters
)

// A Root is a variable from which blocks can be reached.
type Root struct {
	Name  string
	Value types.Datum
}

// A Survey knows which blocks the roots reach. It is valid until the heap changes.
type Survey struct {
	heap    *heap.Heap
	text    func(cell int64) string
	roots   []Root
	reached []bool // by address
	marked  int
	marks   []link // by which the first blocks were reached
}

// A link is a pointer other than nil, and where it lies: in a block or, if that is 0, in a root.
type link struct {
	pointer, block int64
	root, offset   int32
}

// New marks the blocks of h that roots reach, depth first. Text gives the string that a cell stands for.
func New(h *heap.Heap, text func(cell int64) string, roots []Root) *Survey {
	s := &Survey{heap: h, text: text, roots: roots, reached: make([]bool, h.Top)}
	var stack []link
	for first := range s.rootLinks() {
		for stack = append(stack, first); len(stack) > 0; {
			next := stack[len(stack)-1]
			if stack = stack[:len(stack)-1]; !h.Holds(next.pointer) || s.Reaches(next.pointer) {
				continue
			}
			s.reached[heap.Address(next.pointer)] = true
			if s.marked++; s.marked <= mostLines {
				s.marks = append(s.marks, next)
			}
			below := len(stack)
			stack = slices.AppendSeq(stack, s.blockLinks(next.pointer))
			slices.Reverse(stack[below:]) // the first field is followed first
		}
	}
	return s
}

// Reaches reports whether the live block at pointer is no garbage.
func (s *Survey) Reaches(pointer int64) bool { return s.reached[heap.Address(pointer)] }

// Block returns the value of the live block at pointer.
func (s *Survey) Block(pointer int64) types.Datum {
	made, cells := s.heap.Target(pointer)
	if made == nil { // its type has changed under it
		return types.Datum{Type: types.Nil, Cells: []int64{0}}
	}
	return types.Datum{Type: made.Type, Cells: cells, Text: s.text, Block: s.heap.Target}
}

func (s *Survey) rootLinks() iter.Seq[link] {
	return func(yield func(link) bool) {
		for i, root := range s.roots {
			for offset, pointer := range root.Value.Pointers() {
				if !yield(link{pointer: pointer, root: int32(i), offset: int32(offset)}) {
					return
				}
			}
		}
	}
}

func (s *Survey) blockLinks(block int64) iter.Seq[link] {
	return func(yield func(link) bool) {
		for offset, pointer := range s.Block(block).Pointers() {
			if !yield(link{pointer: pointer, block: block, offset: int32(offset)}) {
				return
			}
		}
	}
}

// links yields those of the roots, and then those of each block, lowest first.
func (s *Survey) links() iter.Seq[link] {
	return func(yield func(link) bool) {
		for l := range s.rootLinks() {
			if !yield(l) {
				return
			}
		}
		for block := range s.heap.Blocks() {
			for l := range s.blockLinks(block) {
				if !yield(l) {
					return
				}
			}
		}
	}
}

// place names where l lies, as "a" and "[2]", or "@1" and ".next".
func (s *Survey) place(l link) (whole, path string) {
	if l.block == 0 {
		path, _ = s.roots[l.root].Value.Path(int(l.offset), nil)
		return s.roots[l.root].Name, path
	}
	path, _ = s.Block(l.block).Path(int(l.offset), nil)
	return at(l.block), path
}

func (s *Survey) name(l link) string {
	whole, path := s.place(l)
	return whole + path
}

func at(pointer int64) string { return fmt.Sprint("@", heap.Address(pointer)) }

// Collect frees the garbage, as site asks, and returns the steps of mark and sweep.
func (s *Survey) Collect(site *heap.Site) result.Result {
	var lines result.List
	for _, l := range s.marks {
		lines = append(lines, line("mark %s from %s", at(l.pointer), s.name(l)))
	}
	lines = append(lines, omitted(s.marked, "more mark", "more marks")...)
	swept := 0
	for block := range s.heap.Blocks() {
		if s.Reaches(block) || !s.heap.Free(block, site) {
			continue
		}
		if swept++; swept <= mostLines {
			lines = append(lines, line("sweep %s", at(block)))
		}
	}
	lines = append(lines, omitted(swept, "more sweep", "more sweeps")...)
	return append(lines, line("marked: %d, swept: %d", s.marked, swept))
}

func line(format string, args ...any) result.Result {
	return result.Line(style.Plain, fmt.Sprintf(format, args...))
}

// omitted says how many of total lines were left out, if any were.
func omitted(total int, singular, plural string) result.List {
	if total <= mostLines {
		return nil
	}
	return result.List{result.Line(style.Faint, "… "+source.Count(total-mostLines, singular, plural))}
}
