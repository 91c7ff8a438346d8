package pcode

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"

	"pl0i/internal/text/result"
	"pl0i/internal/text/source"
	"pl0i/internal/text/style"
	"pl0i/internal/typed"
)

const longestRepeat = 200 // characters of a source line that is shown again

// Each use of a long string or a large type writes it out again.
var errHugeListing = fmt.Errorf("the listing would pass %s, which is the most that can be read back", source.Bytes(source.MaxSize))

// List gives the whole listing, in a form that can be read back. A bare one
// leaves out the source lines, and the padding of the addresses.
func (p *Program) List(bare bool) (result.Result, error) {
	pr := newPrinter()
	for _, vmt := range p.VMTs { // a class's name can be printed, so it has the first choice
		pr.types.write(vmt.Class)
	}
	if err := pr.code(p, 0, len(p.Code), bare); err != nil {
		return nil, err
	}
	return pr.tables(p, bare)
}

// ListRoutine gives the part of the listing that is routine, with those nested
// in it. That is nothing for one that has no body.
func (p *Program) ListRoutine(routine *typed.Routine, bare bool) (result.Result, error) {
	block := cmp.Or(p.Blocks[routine], &Block{})
	pr := newPrinter()
	err := pr.code(p, block.Start, block.End, bare)
	return &result.Text{Pieces: pr.lines}, err
}

type printer struct {
	lines    []result.Piece
	shown    map[*source.Text]int // the offset up to which each has been printed
	lastText *source.Text
	lastLine int
	types    typeWriter
}

func newPrinter() *printer { return &printer{shown: map[*source.Text]int{}, types: newTypeWriter()} }

func (pr *printer) code(p *Program, start, end int, bare bool) error {
	width, size := 0, 0
	formatted := map[Instruction]string{} // a long constant may be used many times
	if !bare {
		width = len(strconv.Itoa(end-1)) + 2
	}
	if start == 0 {
		pr.shown[p.Main.Source] = p.Main.Span.Start
	}
	for address := start; address < end; address++ {
		site := p.Sites[address]
		place := result.Place{Source: site.Block.Source, Span: site.Span}
		if op := p.Code[address].Op; op == LIT || op == LDR || op == LDS {
			site.Span = site.Statement // a constant alone brings no more of the source
		}
		// The first jump comes before all the routines, and so before all the source.
		if !bare && address > 0 {
			pr.comment(site)
		}
		text, known := formatted[p.Code[address]]
		if !known {
			text = p.Code[address].Format(p.Style, pr.types.write)
			formatted[p.Code[address]] = text
		}
		switch size += len(text); {
		case pr.types.isHuge():
			return errHugeType
		case size > source.MaxSize:
			return errHugeListing
		}
		pr.lines = append(pr.lines, result.Piece{Text: fmt.Sprintf("%*d %s", width, address, text), Place: place})
	}
	return nil
}

// tables ends the listing with the VMTs, and the types that have to go by name.
func (pr *printer) tables(p *Program, bare bool) (result.Result, error) {
	for _, vmt := range p.VMTs {
		line, methods := vmtWord+" "+pr.types.write(vmt.Class), make([]string, len(vmt.Slots))
		for slot, address := range vmt.Slots {
			line, methods[slot] = line+" "+strconv.Itoa(address), "no body"
			if routine := p.Sites[address].Block.Routine; routine != nil {
				methods[slot] = routine.Name
			}
		}
		if !bare && !p.IsListing() {
			line += " ; " + strings.Join(methods, ", ")
		}
		pr.lines = append(pr.lines, result.Piece{Text: line})
	}
	for _, declaration := range pr.types.declarations() {
		pr.lines = append(pr.lines, result.Piece{Text: typeWord + " " + declaration})
	}
	if pr.types.isHuge() {
		return nil, errHugeType
	}
	return &result.Text{Pieces: pr.lines}, nil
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
