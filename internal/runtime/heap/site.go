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
	Size   int    // of its blocks, in cells
	Class  int64  // what their cell 0 gets: 0, or the number of their class
}

// An Origin describes a site. One that only frees has just Source and Span.
type Origin struct {
	Source   *source.Text
	Span     source.Span
	Referent *types.Referent // what its blocks are made as
}

// Place returns "file:line:column".
func (o Origin) Place() string { return diag.Place(o.Source, o.Span) }

// sites only grows, so it needs no undoing, and clones share it.
type sites struct {
	Sites   []*Site         // by Number
	numbers map[Site]uint32 // of each site, as it is before it has one
	sizes   []int           // of the holes on each list
	lists   map[int]uint32  // by size
}

// Site returns the one site for origin. Ask when translating, not at each "new".
func (s *sites) Site(origin Origin) *Site {
	site := Site{Origin: origin}
	if made := origin.Referent; made != nil {
		site.Size, site.Class, site.List = made.Type.Size, int64(made.Class), s.listFor(made.Type.Size)
	}
	number, known := s.numbers[site]
	if !known {
		number = uint32(len(s.Sites))
		s.numbers[site] = number
		site.Number = number
		s.Sites = append(s.Sites, new(site))
	}
	return s.Sites[number]
}

func (s *sites) listFor(size int) uint32 {
	list, known := s.lists[size]
	if !known {
		list = uint32(len(s.sizes))
		s.lists[size], s.sizes = list, append(s.sizes, size)
	}
	return list
}
