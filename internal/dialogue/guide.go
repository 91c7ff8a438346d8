package dialogue

import (
	"context"
	"fmt"
	"io"
	"strings"

	"pl0i/history"
	"pl0i/internal/dialogue/lesson"
	"pl0i/internal/text/diag"
	"pl0i/internal/text/source"
	"pl0i/internal/text/style"
	"pl0i/meta"
)

// A guide takes a person through a lesson by offering each entry at the prompt.
type guide struct {
	steps     []lesson.Step // that are still to come
	attended  bool          // by a person, who goes on after it
	narrated  bool          // the first of them
	following bool          // this turn began with an offer, so what it reads is the lesson's too
}

func (g *guide) answered(offer, text string) {
	if offer != "" && text == offer {
		g.steps, g.narrated, g.following = g.steps[1:], false, true
	}
}

// Begin starts a lesson, whose entries Talk then offers.
func (c *Conversation) Begin(_ context.Context, l *lesson.Lesson) error {
	c.guide = &guide{steps: l.Steps, attended: true}
	c.dropWaiting()
	c.println("")
	c.Say(style.Strong, l.Title)
	c.say("Enter runs the faint entry; type to try your own; Ctrl-C ends the lesson.")
	return c.shell.Output.Flush()
}

func (c *Conversation) leaveLesson() {
	if c.guide.attended {
		c.say("The lesson is over, and the session is yours.")
	}
	c.guide = nil
}

// offer tells what leads up to the lesson's next entry, and returns that.
func (c *Conversation) offer() string {
	g := c.guide
	if g == nil || c.begun && !g.following {
		return ""
	}
	g.following = c.begun
	if len(g.steps) > 0 && !g.narrated {
		g.narrated = true
		c.narrate(g.steps[0].Narration)
	}
	if len(g.steps) > 0 && g.steps[0].Entry != "" {
		return g.steps[0].Entry
	}
	c.leaveLesson()
	return ""
}

func (c *Conversation) narrate(paragraphs []string) {
	for i, paragraph := range paragraphs {
		if i == 0 || !lesson.IsVerbatim(paragraph) || !lesson.IsVerbatim(paragraphs[i-1]) {
			c.println("")
		}
		c.Say(style.Hint, paragraph)
	}
}

// PlayThrough gives a lesson with nobody at the keys. Its mistakes are part of
// it, so they go to the output and fail nothing.
func PlayThrough(ctx context.Context, shell *meta.Shell, l *lesson.Lesson, remember func(string)) error {
	defer restorer(shell.Input)()
	defer restorer(&shell.Interactive)()
	defer restorer(&shell.Survives)()
	defer restorer(&shell.Play)()
	defer restorer(&shell.Warn)()
	host := player{shell, remember}
	c := New(shell, NewPrompter(shell.Input, nil, host.Report), host)
	shell.Survives = func(err error) bool {
		host.Report(err)
		return true
	}
	c.guide, shell.Play = &guide{steps: l.Steps}, nil // a lesson that played itself would never end
	c.Say(style.Strong, l.Title)
	return c.Talk(ctx)
}

// A player is the host of a lesson that plays itself: it takes each offer.
type player struct {
	shell    *meta.Shell
	remember func(string)
}

func (p player) ReadLine(_ context.Context, request Request) (string, error) {
	if request.Offer == "" {
		return "", io.EOF
	}
	prompt := request.Prompt
	for line := range strings.SplitSeq(request.Offer, "\n") {
		_, _ = fmt.Fprintln(p.shell.Output, p.shell.Sheet.Paint(style.Prompt, prompt)+source.Escape(line)) // Flush reports the error
		prompt = request.More
	}
	return request.Offer, p.shell.Output.Flush()
}

func (p player) Report(err error) {
	_, _ = io.WriteString(p.shell.Output, diag.Render(err, p.shell.Sheet))
}                                     // the next prompt reports a failure
func (p player) Remember(text string) { p.remember(text) }
func (player) Keep(history.Change)    {}

// restorer returns a function that gives *p back the value that it has now.
func restorer[T any](p *T) func() {
	old := *p
	return func() { *p = old }
}
