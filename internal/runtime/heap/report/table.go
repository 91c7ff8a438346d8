package report

import (
	"cmp"
	"fmt"
	"iter"
	"maps"
	"slices"
	"strconv"
	"strings"

	"pl0i/internal/runtime/heap"
	"pl0i/internal/text/result"
)

const (
	stripWidth   = 64
	mostFrom     = 3
	mostDangling = 10
)

// A state is what a stretch of the heap holds, and an index into stripMarks.
type state int

const (
	reachable state = iota
	garbage
	free

	stripMarks = "#x."
)

// A stretch is a block or a hole, whose pointer is just its address.
type stretch struct {
	pointer int64
	size    int
	state   state
}

// stretches yields the whole heap, lowest first.
func (s *Survey) stretches() iter.Seq[stretch] {
	return func(yield func(stretch) bool) {
		holes := s.heap.Holes()
		holesBelow := func(address int) bool {
			for ; len(holes) > 0 && int(holes[0].Address) < address; holes = holes[1:] {
				if !yield(stretch{int64(holes[0].Address), int(holes[0].Size), free}) {
					return false
				}
			}
			return true
		}
		for pointer := range s.heap.Blocks() {
			block := stretch{pointer, s.heap.SiteOf(pointer).Size, garbage}
			if s.Reaches(pointer) {
				block.state = reachable
			}
			if !holesBelow(heap.Address(pointer)) || !yield(block) {
				return
			}
		}
		holesBelow(int(s.heap.Top))
	}
}

// Table returns what ":heap" shows: a strip, the first rows, what dangles, and the totals.
func (s *Survey) Table() result.Result {
	cells := int(s.heap.Top) - 1
	strip := newStrip(cells)
	var counts [free + 1]int
	var first []stretch
	for part := range s.stretches() {
		strip.add(part)
		if counts[part.state]++; len(first) < mostLines {
			first = append(first, part)
		}
	}
	from, dangling := s.follow(first)
	var shown result.List
	if cells > 0 {
		shown = append(shown, line("%s", strip), s.rows(first, from))
		shown = append(shown, omitted(counts[reachable]+counts[garbage]+counts[free], "more row", "more rows")...)
	}
	if len(dangling) > 0 {
		shown = append(shown, line("dangling: %s", strings.Join(dangling, ", ")))
	}
	return append(shown, line("blocks: %d, garbage: %d, holes: %d, cells: %d, fit: %s",
		counts[reachable]+counts[garbage], counts[garbage], counts[free], cells, s.heap.Fit))
}

// follow finds the first places that point to each of blocks, and the first that dangle.
func (s *Survey) follow(blocks []stretch) (from map[int64][]string, dangling []string) {
	from = map[int64][]string{}
	for l := range s.links() {
		switch {
		case s.heap.Dangles(l.pointer):
			if len(dangling) < mostDangling && (l.block == 0 || s.Reaches(l.block)) {
				dangling = append(dangling, s.name(l))
			}
		case heap.Address(l.pointer) <= heap.Address(blocks[len(blocks)-1].pointer) && len(from[l.pointer]) < mostFrom:
			from[l.pointer] = append(from[l.pointer], s.name(l))
		}
	}
	return from, dangling
}

func (s *Survey) rows(parts []stretch, from map[int64][]string) *result.Table {
	table := result.NewTable("ADDRESS", "SIZE", "TYPE", "VALUE", "FROM", "ALLOCATED").AlignRight(1)
	for _, part := range parts {
		if part.state == free {
			table.Add(at(part.pointer), strconv.Itoa(part.size), "hole")
			continue
		}
		site, places := s.heap.SiteOf(part.pointer), strings.Join(from[part.pointer], ", ")
		if part.state == garbage {
			places = "garbage"
		}
		table.AddAt(placeOf(site), at(part.pointer), strconv.Itoa(part.size), site.Referent.Name,
			s.Block(part.pointer).Brief(briefValue), places, site.Place())
	}
	return table
}

func placeOf(site *heap.Site) result.Place { return result.Place{Source: site.Source, Span: site.Span} }

// A strip has a mark for every scale cells, which shows what most of them hold.
type strip struct {
	scale  int
	counts [][free + 1]int
}

func newStrip(cells int) strip {
	scale := max(1, (cells+stripWidth-1)/stripWidth)
	return strip{scale, make([][free + 1]int, (cells+scale-1)/scale)}
}

func (s strip) add(part stretch) {
	start := heap.Address(part.pointer) - 1
	for end := start + part.size; start < end; {
		mark := start / s.scale
		next := min(end, (mark+1)*s.scale)
		s.counts[mark][part.state] += next - start
		start = next
	}
}

func (s strip) String() string {
	marks := make([]byte, len(s.counts))
	for i, counts := range s.counts {
		marks[i] = stripMarks[slices.Index(counts[:], slices.Max(counts[:]))]
	}
	return string(marks)
}

// Leaks returns a row for each place that made garbage, in source order. With no
// roots, that is every block that was not freed.
func (s *Survey) Leaks() result.Result {
	blocks := map[*heap.Site]int{}
	for pointer := range s.heap.Blocks() {
		if !s.Reaches(pointer) {
			blocks[s.heap.SiteOf(pointer)]++
		}
	}
	if len(blocks) == 0 {
		return line("no leaks")
	}
	table := result.NewTable("TYPE", "BLOCKS", "CELLS", "ALLOCATED").AlignRight(1, 2)
	for _, site := range slices.SortedFunc(maps.Keys(blocks), inSourceOrder) {
		table.AddAt(placeOf(site), site.Referent.Name, fmt.Sprint(blocks[site]), fmt.Sprint(blocks[site]*site.Size), site.Place())
	}
	return table
}

func inSourceOrder(a, b *heap.Site) int {
	return cmp.Or(
		cmp.Compare(a.Source.Name, b.Source.Name), cmp.Compare(a.Source.FirstLine, b.Source.FirstLine),
		cmp.Compare(a.Span.Start, b.Span.Start), cmp.Compare(a.Number, b.Number),
	)
}
