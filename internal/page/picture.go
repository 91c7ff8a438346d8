package page

import (
	"io"
	"strings"
	"unicode/utf16"

	"pl0i/internal/ast"

	"pl0i/internal/dialogue"
	"pl0i/internal/text/diag"
	"pl0i/internal/text/result"
	"pl0i/internal/text/source"
	"pl0i/internal/text/style"
)

// mostParts is how many rows, words and nodes are drawn of one result.
const mostParts = 1500

// An extent is a part of an excerpt, counted as JavaScript counts: in UTF-16.
type extent struct {
	From int `json:"from"`
	To   int `json:"to"`
}

// An excerpt is source that the page shows, and that results point into.
type excerpt struct {
	text  *source.Text
	span  source.Span
	lines []int   // where each line of text starts
	units []int32 // for each byte of span, and for its end
}

func newExcerpt(text *source.Text, span source.Span) *excerpt {
	x, start := &excerpt{text: text, span: span}, 0
	for line := range strings.SplitSeq(text.Content, "\n") {
		x.lines, start = append(x.lines, start), start+len(line)+1
	}
	content, count := text.Slice(span), int32(0)
	for i, r := range content {
		for len(x.units) <= i {
			x.units = append(x.units, count)
		}
		count += int32(utf16.RuneLen(r))
	}
	for len(x.units) <= len(content) {
		x.units = append(x.units, count)
	}
	return x
}

func wholeExcerpt(text *source.Text) *excerpt {
	return newExcerpt(text, source.Span{End: len(text.Content)})
}

func (x *excerpt) spans() []span { return coloured(x.text.Slice(x.span), dialogue.Colours) }

// find returns nil for a place outside x. It goes by lines, since each entry of a script is a text of its own.
func (x *excerpt) find(place result.Place) *extent {
	if x == nil || place.Source == nil || place.Source.Name != x.text.Name {
		return nil
	}
	var ends [2]int
	for i, offset := range [...]int{place.Span.Start, place.Span.End} {
		number, line := place.Source.Line(offset)
		index := number - x.text.FirstLine
		if index < 0 || index >= len(x.lines) && i == 0 {
			return nil
		}
		at := len(x.text.Content)
		if index < len(x.lines) {
			at = x.lines[index] + offset - line.Start
		}
		ends[i] = int(x.units[min(max(at-x.span.Start, 0), len(x.units)-1)])
	}
	return &extent{ends[0], ends[1]}
}

// A picture is a result as the page draws it.
type picture struct {
	Kind   string   `json:"kind"` // "table", "lines", "words", "tree" or "error"
	Header []string `json:"header,omitempty"`
	Right  []int    `json:"right,omitempty"`
	Parts  []part   `json:"parts,omitempty"`
	Spans  []span   `json:"spans,omitempty"` // of an error
	Cut    bool     `json:"cut,omitzero"`
}

// A part is a row, a line, a word or a node. A tree lists its nodes in preorder, as it may be too deep to nest.
type part struct {
	Cells []string `json:"cells"`
	Role  string   `json:"role,omitzero"`
	Depth int      `json:"depth,omitzero"`
	At    *extent  `json:"at,omitempty"`
}

// A drawing collects the pictures of one view or command.
type drawing struct {
	source   *excerpt // or nil
	pictures []picture
	parts    int
	apart    bool // keep each text a picture of its own
}

// add reports whether there was room for one more part in the last picture.
func (d *drawing) add(p part, place result.Place) bool {
	last := &d.pictures[len(d.pictures)-1]
	if d.parts++; d.parts > mostParts {
		last.Cut = true
		return false
	}
	p.At = d.source.find(place)
	last.Parts = append(last.Parts, p)
	return true
}

func (d *drawing) draw(r result.Result) error {
	if d.parts > mostParts {
		return nil
	}
	switch r := r.(type) {
	case result.List:
		for _, each := range r {
			_ = d.draw(each) // only a writer could fail
		}
	case *result.Table:
		d.pictures = append(d.pictures, picture{Kind: "table", Header: r.Header, Right: r.Right})
		for i := 0; i < len(r.Rows) && d.add(part{Cells: r.Rows[i].Cells}, r.Rows[i].Place); i++ {
		}
	case *result.Text:
		d.drawText(r)
	case *result.Node:
		d.drawTree(r)
	default:
		var out strings.Builder
		err := r.Write(&out, style.Sheet{})
		d.drawLines(out.String())
		return err
	}
	return nil
}

func (d *drawing) drawLines(text string) {
	for line := range strings.Lines(text) {
		_ = d.draw(result.Line(style.Plain, strings.TrimSuffix(line, "\n"))) // only a writer could fail
	}
}

func (d *drawing) drawText(text *result.Text) {
	if n := len(d.pictures); text.Flows {
		d.pictures = append(d.pictures, picture{Kind: "words"})
	} else if n == 0 || d.apart || d.pictures[n-1].Kind != "lines" {
		d.pictures = append(d.pictures, picture{Kind: "lines"})
	}
	for _, piece := range text.Pieces {
		if !d.add(part{Cells: []string{piece.Text}, Role: roleName(piece.Role)}, piece.Place) {
			return
		}
	}
}

func (d *drawing) drawTree(root *result.Node) {
	type visit struct {
		*result.Node
		depth int
	}
	d.pictures = append(d.pictures, picture{Kind: "tree"})
	ast.Walk(visit{root, 0}, func(v visit) (below []visit) {
		for _, child := range v.Children {
			below = append(below, visit{child, v.depth + 1})
		}
		return below
	}, func(v visit) bool {
		return d.add(part{Cells: []string{source.Shorten(source.Escape(v.Label), 60)}, Depth: v.depth}, v.Place)
	})
}

// end adds the error, if any, and returns all that was drawn.
func (d *drawing) end(err error) []picture {
	if err != nil {
		d.pictures = append(d.pictures, picture{Kind: "error", Spans: errorSpans(err)})
	}
	return append([]picture{}, d.pictures...)
}

func errorSpans(err error) []span {
	sheet := style.Coloured(io.Discard)
	if diag.From(err) == nil {
		return []span{{Text: source.Escape(err.Error())}}
	}
	return uncoloured(diag.Render(err, sheet))
}
