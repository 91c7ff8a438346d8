package page

import (
	"context"
	"errors"
	"slices"

	"pl0i/internal/ast"
	"pl0i/internal/check"
	"pl0i/internal/pcode"
	"pl0i/internal/script/rehearse"
	"pl0i/internal/text/source"
	"pl0i/internal/typed"
	"pl0i/internal/view"
	"pl0i/parser"
)

// longestSource keeps the stages quick to draw.
const longestSource = 64 << 10

var errTooLong = errors.New("the text is longer than the 64 KiB that can be drawn")

// stages is one text in the forms that a compiler gives it.
type stages struct {
	Source []span               `json:"source"`
	Views  map[string][]picture `json:"views"`
	// Error is why some views are missing.
	Error []span `json:"error,omitempty"`
}

// drawStages draws each view, up to the first that fails. With hands its function the subject at a stage.
func drawStages(text *excerpt, with func(view.Stage, func(*view.Subject) error) error) stages {
	s := stages{Source: []span{}, Views: map[string][]picture{}}
	if len(text.units) > longestSource {
		s.Error = errorSpans(errTooLong)
		return s
	}
	s.Source = text.spans()
	for _, v := range view.All() {
		if !slices.Contains([]string{"tokens", "tree", "postfix", "quads", "pcode"}, v.Name) {
			continue
		}
		d, options := drawing{source: text}, view.Options{}
		if v.Name == "pcode" {
			options["bare"] = ""
		}
		err := with(v.Needs(options), func(subject *view.Subject) error { return v.Show(subject, options, d.draw) })
		switch {
		case v.Name == "tokens":
			d.captionWords()
		case v.Name == "pcode" && d.parts > 0 && d.parts <= mostParts: // the last return stands for no text
			code := d.pictures[len(d.pictures)-1].Parts
			code[len(code)-1].At = nil
		}
		if s.Views[v.Name] = d.end(nil); err != nil {
			s.Error = errorSpans(err)
			break
		}
	}
	return s
}

// captionWords turns the table of tokens into words: each one's text, over its kind.
func (d *drawing) captionWords() {
	for i := range d.pictures {
		p := &d.pictures[i]
		p.Kind, p.Header = "words", nil
		for j, token := range p.Parts {
			p.Parts[j].Cells = []string{token.Cells[2], token.Cells[1]}
		}
	}
}

func programStages(ctx context.Context, f file) stages {
	text := f.text()
	return drawStages(wholeExcerpt(text), func(needs view.Stage, show func(*view.Subject) error) error {
		if pcode.IsListing(text) {
			return errors.New("this is p-code already; the Memory tab steps through it")
		}
		subject, err := rehearse.Subject(ctx, rehearse.NewShell(source.Encoding{}), text, needs)
		if err != nil {
			return err
		}
		return show(subject)
	})
}

// stages are those of the last entry, which has no source before there is one.
func (h *host) stages(ctx context.Context, _ struct{}) stages {
	entry, session := h.last, h.shell.Session
	if entry == nil {
		return stages{Source: []span{}, Views: map[string][]picture{}}
	}
	// It is read again, since an "else" that joins an entry runs as only a part of it.
	options := session.ParserOptions()
	options.Start, options.Section = entry.Span.Start, entry.Continues
	if whole, err := parser.Entry(ctx, entry.Source.Lines(), options); err == nil && !entry.Program {
		entry = whole
	}
	text := newExcerpt(entry.Source, source.Span{Start: entry.Span.Start, End: len(entry.Source.Content)})
	return drawStages(text, func(needs view.Stage, show func(*view.Subject) error) error {
		subject := &view.Subject{Entries: []*ast.Entry{entry}, Pascal: h.shell.Output.Pascal, Value: session.Datum}
		if needs != view.Checked {
			return show(subject)
		}
		return session.Preview(entry, check.Options{Assume: true, Context: ctx}, func(checked *typed.Entry) error {
			subject.Checked = []*typed.Entry{checked}
			subject.Globals, _ = session.Globals()
			return show(subject)
		})
	})
}
