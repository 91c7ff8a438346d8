package page

import (
	"context"

	"pl0i/internal/check/lint"
	"pl0i/internal/dialogue"
	"pl0i/internal/dialogue/lesson"
	"pl0i/internal/pcode"
	"pl0i/internal/text/diag"
	"pl0i/internal/text/result"
	"pl0i/internal/text/source"
)

const mostProblems = 100

func (f file) text() *source.Text { return fileText(f.Name, f.Text) }

func colour(_ context.Context, f file) []span {
	if pcode.IsListing(f.text()) {
		return coloured(f.Text, nil)
	}
	return coloured(f.Text, dialogue.Colours)
}

// A problem is a diagnostic for an editor to underline.
type problem struct {
	extent
	Warning bool   `json:"warning,omitzero"`
	Message string `json:"message"`
	Hint    string `json:"hint,omitzero"`
	Fix     []edit `json:"fix,omitempty"`
}

type edit struct {
	extent
	Insert string `json:"insert"`
}

func checkProgram(ctx context.Context, f file) []problem {
	found, err := lint.File(ctx, f.text(), lint.Options{})
	if err != nil {
		return []problem{{Message: err.Error()}}
	}
	return problems(wholeExcerpt(f.text()), found)
}

func problems(text *excerpt, found diag.List) []problem {
	all := []problem{}
	for _, d := range found[:min(len(found), mostProblems)] {
		at := text.find(result.Place{Source: d.Source, Span: d.Span})
		if at == nil {
			continue
		}
		p := problem{extent: *at, Warning: d.Warning, Message: d.Message, Hint: d.Hint}
		for _, e := range d.Fix {
			if at := text.find(result.Place{Source: d.Source, Span: e.Span}); at != nil {
				p.Fix = append(p.Fix, edit{*at, e.Text})
			}
		}
		all = append(all, p)
	}
	return all
}

type lessonCard struct {
	Name    string `json:"name"`
	Title   string `json:"title"`
	Opening string `json:"opening"`
	Steps   int    `json:"steps"`
}

func lessons(ctx context.Context, _ struct{}) (cards []lessonCard) {
	for _, name := range lesson.Names() {
		if l, err := lesson.Find(ctx, name, source.Encoding{}); err == nil {
			card := lessonCard{Name: name, Title: l.Title, Steps: len(l.Steps)}
			if len(l.Steps) > 0 && len(l.Steps[0].Narration) > 0 {
				card.Opening = l.Steps[0].Narration[0]
			}
			cards = append(cards, card)
		}
	}
	return cards
}
