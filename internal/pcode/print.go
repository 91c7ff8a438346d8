package pcode

import (
	"cmp"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"pl0i/internal/text/result"
	"pl0i/internal/text/source"
	"pl0i/internal/text/style"
	"pl0i/internal/typed"
	"pl0i/internal/typed/types"
)

const (
	longestRepeat = 200 // characters of a source line that is shown again
	// Named types can nest so that writing one out doubles at every level.
	mostTypeBytes = 1 << 24
)

var (
	errHugeType = errors.New("a type has too many parts to be written out in a listing")
	// Each use of a long string or a large type writes it out again.
	errHugeListing = fmt.Errorf("the listing would pass %s, which is the most that can be read back", source.Bytes(source.MaxSize))
)

// List gives the whole listing, in a form that can be read back. A bare one
// leaves out the source lines, and the padding of the addresses.
func (p *Program) List(bare bool) (result.Result, error) { return p.list(0, len(p.Code), bare) }

// ListRoutine gives the part of the listing that is routine, with those nested
// in it. That is nothing for one that has no body.
func (p *Program) ListRoutine(routine *typed.Routine, bare bool) (result.Result, error) {
	block := cmp.Or(p.Blocks[routine], &Block{})
	return p.list(block.Start, block.End, bare)
}

type printer struct {
	lines     []result.Piece
	shown     map[*source.Text]int // the offset up to which each has been printed
	lastText  *source.Text
	lastLine  int
	types     map[*types.Type]string // as they are written
	typeBytes int
}

func (p *Program) list(start, end int, bare bool) (result.Result, error) {
	pr := printer{shown: map[*source.Text]int{}, types: map[*types.Type]string{}}
	width, size := 0, 0
	if !bare {
		width = len(strconv.Itoa(end-1)) + 2
	}
	if start == 0 {
		pr.shown[p.Main.Source] = p.Main.Span.Start
	}
	for address := start; address < end; address++ {
		site := p.Sites[address]
		// The first jump comes before all the routines, and so before all the source.
		if !bare && address > 0 {
			pr.comment(site)
		}
		text := p.Code[address].Format(p.Style, pr.structure)
		switch size += len(text); {
		case pr.typeBytes > mostTypeBytes:
			return nil, errHugeType
		case size > source.MaxSize:
			return nil, errHugeListing
		}
		pr.lines = append(pr.lines, result.Piece{Text: fmt.Sprintf("%*d %s", width, address, text), Place: result.Place{Source: site.Block.Source, Span: site.Span}})
	}
	return &result.Text{Pieces: pr.lines}, nil
}

// structure writes out t with no names in it, so that a listing stands alone.
func (pr *printer) structure(t *types.Type) string {
	if pr.typeBytes > mostTypeBytes {
		return ""
	}
	text, known := pr.types[t]
	if !known {
		text = t.Structure(func(part *types.Type) string {
			written := pr.structure(part)
			pr.typeBytes += len(written)
			return written
		})
		pr.types[t] = text
	}
	return text
}

// comment prints the source up to the line of site, or that line again if a
// statement that was passed over starts in it.
func (pr *printer) comment(site Site) {
	text := site.Block.Source
	from, seen := pr.shown[text]
	if !seen {
		from = site.Block.Span.Start
	}
	number, line := text.Line(site.Statement.Start)
	if site.Begins && line.End < from && (text != pr.lastText || number != pr.lastLine) {
		pr.sourceLine(text, number, source.Shorten(text.Slice(line), longestRepeat))
	}
	_, last := text.Line(max(site.Statement.Start, site.Span.Start))
	for ; from <= last.End; from = line.End + 1 {
		number, line = text.Line(from)
		pr.sourceLine(text, number, text.Content[from:line.End])
	}
	pr.shown[text] = from
}

func (pr *printer) sourceLine(text *source.Text, number int, content string) {
	if content = strings.TrimRight(source.Escape(content), " "); content != "" {
		pr.lastText, pr.lastLine = text, number
		pr.lines = append(pr.lines, result.Piece{Text: "; " + content, Role: style.Comment})
	}
}
