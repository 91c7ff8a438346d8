package pcode

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"

	"pl0i/internal/text/source"
	"pl0i/internal/text/style"
	"pl0i/internal/typed"
	"pl0i/internal/typed/types"
)

const (
	longestRepeat = 200 // characters of a source line that is shown again
	// Named types can nest so that writing one out doubles at every level.
	mostTypeParts = 1 << 20
)

var errHugeType = errors.New("a type has too many parts to be written out in a listing")

// Format says how to print a listing.
type Format struct {
	// Bare leaves out the source lines, and the padding of the addresses.
	Bare  bool
	Sheet style.Sheet
}

// Write prints the whole listing, in a form that can be read back.
func (p *Program) Write(w io.Writer, format Format) error { return p.write(w, format, 0, len(p.Code)) }

// WriteRoutine prints the part of the listing that is routine, with those
// nested in it. It prints nothing for one that has no body.
func (p *Program) WriteRoutine(w io.Writer, format Format, routine *typed.Routine) error {
	if block := p.Blocks[routine]; block != nil {
		return p.write(w, format, block.Start, block.End)
	}
	return nil
}

type printer struct {
	Format
	out       *bufio.Writer
	shown     map[*source.Text]int // the offset up to which each has been printed
	lastText  *source.Text
	lastLine  int
	typeParts int // of the instruction being printed
}

func (p *Program) write(w io.Writer, format Format, start, end int) error {
	pr := printer{Format: format, out: bufio.NewWriter(w), shown: map[*source.Text]int{}}
	width := 0
	if !format.Bare {
		width = len(strconv.Itoa(end-1)) + 2
	}
	if start == 0 {
		pr.shown[p.Main.Source] = p.Main.Span.Start
	}
	for address := start; address < end; address++ {
		// The first jump comes before all the routines, and so before all the source.
		if !format.Bare && address > 0 {
			pr.comment(p.Sites[address])
		}
		pr.typeParts = 0
		text := p.Code[address].Format(p.Style, pr.structure)
		if pr.typeParts > mostTypeParts {
			return errHugeType
		}
		// Whole lines only: a writer may end one that is left open.
		if err := pr.line(fmt.Sprintf("%*d %s", width, address, text)); err != nil {
			return err
		}
	}
	return pr.out.Flush()
}

func (pr *printer) line(text string) error {
	if pr.out.Available() <= len(text) {
		_ = pr.out.Flush() // the write below reports the error
	}
	_, err := pr.out.Write([]byte(text + "\n"))
	return err
}

// structure writes out t with no names in it, so that a listing stands alone.
func (pr *printer) structure(t *types.Type) string {
	if pr.typeParts++; pr.typeParts > mostTypeParts {
		return ""
	}
	return t.Structure(pr.structure)
}

// comment prints the source up to the line of site, or that line again if a
// statement that was passed over starts in it.
func (pr *printer) comment(site Site) {
	text := site.Block.Source
	from, seen := pr.shown[text]
	if !seen {
		from = site.Block.Span.Start
	}
	number, line := text.Line(site.Statement)
	if site.Begins && line.End < from && (text != pr.lastText || number != pr.lastLine) {
		pr.sourceLine(text, number, source.Shorten(text.Slice(line), longestRepeat))
	}
	_, last := text.Line(max(site.Statement, site.Span.Start))
	for ; from <= last.End; from = line.End + 1 {
		number, line = text.Line(from)
		pr.sourceLine(text, number, text.Content[from:line.End])
	}
	pr.shown[text] = from
}

func (pr *printer) sourceLine(text *source.Text, number int, content string) {
	if content = strings.TrimRight(source.Escape(content), " "); content != "" {
		pr.lastText, pr.lastLine = text, number
		_ = pr.line(pr.Sheet.Paint(style.Comment, "; "+content)) // the instruction's line reports the error
	}
}
