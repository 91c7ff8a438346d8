package heap

import (
	"pl0i/internal/text/diag"
	"pl0i/internal/text/source"
	"pl0i/internal/typed/types"
)

// A Site is a place in the source that makes or frees blocks.
type Site struct {
	Origin
	Number uint32
	List   uint32 // the index in Lists for blocks of its Size
	// ClassNumber is what cell 0 of a new block gets: 0, or the number of its Class.
	ClassNumber int64
}

// An Origin describes a site. One that only frees has just Source and Span.
type Origin struct {
	Source *source.Text
	Span   source.Span
	// Type is the pointer type or the class that the blocks are made for.
	Type  *types.Type
	Size  int    // of a block, in cells
	Class string // the name of the class, if the blocks are objects
}

// Place returns "file:line:column".
func (o Origin) Place() string { return diag.Place(o.Source, o.Span) }

// sites only grows, so it needs no undoing, and clones share it.
type sites struct {
	Sites    []*Site // by Number
	byOrigin map[Origin]*Site
	sizes    numbering[int]
	classes  numbering[string]
}

type numbering[K comparable] struct {
	keys    []K
	numbers map[K]int
}

func (n *numbering[K]) number(key K) int {
	number, ok := n.numbers[key]
	if !ok {
		if n.numbers == nil {
			n.numbers = map[K]int{}
		}
		number, n.numbers[key], n.keys = len(n.keys), len(n.keys), append(n.keys, key)
	}
	return number
}

// Site returns the one site for origin. Ask when translating, not at each "new".
func (s *sites) Site(origin Origin) *Site {
	if known := s.byOrigin[origin]; known != nil {
		return known
	}
	site := &Site{Origin: origin, Number: uint32(len(s.Sites)), List: uint32(s.sizes.number(origin.Size))}
	if origin.Class != "" {
		site.ClassNumber = s.ClassNumber(origin.Class)
	}
	if s.byOrigin == nil {
		s.byOrigin = map[Origin]*Site{}
	}
	s.Sites, s.byOrigin[origin] = append(s.Sites, site), site
	return site
}

// ClassNumber returns the small number, from 1 up, that stands for a class in
// cell 0 of its objects. It goes by the name, so it outlives a redeclaration.
func (s *sites) ClassNumber(name string) int64 { return int64(s.classes.number(name)) + 1 }

// ClassName is the reverse of ClassNumber. It returns "" for a number that no class has.
func (s *sites) ClassName(number int64) string {
	if number < 1 || number > int64(len(s.classes.keys)) {
		return ""
	}
	return s.classes.keys[number-1]
}
