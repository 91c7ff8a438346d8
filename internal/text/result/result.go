// Package result holds what pl0i has to show, as values: text, tables and trees,
// whose parts know the source that they stand for. Each has one printer, so all
// look alike and fit the screen, and each encodes as JSON for a front end that draws.
package result

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"slices"
	"strings"

	"pl0i/internal/text/source"
	"pl0i/internal/text/style"
)

// A Result is something to show.
type Result interface {
	Write(w io.Writer, sheet style.Sheet) error
}

// A Place is the source that a part of a result stands for. The zero value is none.
type Place struct {
	Source *source.Text
	Span   source.Span
}

// MarshalJSON counts lines and columns as a diagnostic does.
func (p Place) MarshalJSON() ([]byte, error) {
	line, column := p.Source.Position(p.Span.Start)
	endLine, endColumn := p.Source.Position(p.Span.End)
	file, err := json.Marshal(p.Source.Name)
	return fmt.Appendf(nil, `{"file":%s,"line":%d,"column":%d,"endLine":%d,"endColumn":%d}`, file, line, column, endLine, endColumn), err
}

// A List is results one under another.
type List []Result

func (l List) Write(w io.Writer, sheet style.Sheet) (err error) {
	for i := 0; i < len(l) && err == nil; i++ {
		err = l[i].Write(w, sheet)
	}
	return err
}

// A Piece is a line or a word, with no control characters.
type Piece struct {
	Text  string     `json:"text"`
	Role  style.Role `json:"role,omitzero"`
	Place Place      `json:"place,omitzero"`
}

// A Text is lines or, if it Flows, words that are wrapped to the screen.
type Text struct {
	Pieces []Piece `json:"pieces"`
	Flows  bool    `json:"flows,omitzero"`
}

// Line returns a text of one line.
func Line(role style.Role, text string) *Text {
	return &Text{Pieces: []Piece{{Text: source.Escape(text), Role: role}}}
}

func (t *Text) Write(w io.Writer, sheet style.Sheet) error {
	lines := make([]string, len(t.Pieces))
	for i, piece := range t.Pieces {
		lines[i] = sheet.Paint(piece.Role, piece.Text)
	}
	if t.Flows {
		if lines = []string{strings.Join(lines, " ")}; sheet.Width > 0 {
			lines = Wrap(lines[0], sheet.Width)
		}
	}
	_, err := io.WriteString(w, strings.Join(append(lines, ""), "\n"))
	return err
}

// Print writes r, and stops soon after ctx is cancelled.
func Print(ctx context.Context, w io.Writer, sheet style.Sheet, r Result) error {
	return r.Write(cancellable{ctx, w}, sheet)
}

// A cancellable writer stops soon after its context is cancelled.
type cancellable struct {
	ctx context.Context
	w   io.Writer
}

func (w cancellable) Write(p []byte) (written int, err error) {
	for piece := range slices.Chunk(p, 16<<10) {
		if w.ctx.Err() != nil {
			return written, context.Cause(w.ctx)
		}
		n, err := w.w.Write(piece)
		written += n
		if err != nil {
			return written, err
		}
	}
	return written, nil
}
