package repl

import (
	"context"
	"io"
	"strings"

	"pl0i/internal/dialogue/lesson"
	"pl0i/internal/text/source"
	"pl0i/internal/text/style"
	"pl0i/repl/internal/lineedit"
)

// A guide takes a terminal through a lesson by offering each entry at the prompt.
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

// Play gives a lesson in a new session. At a terminal the conversation goes on after it.
func Play(ctx context.Context, console *Console, l *lesson.Lesson) error {
	c := newConversation(console, Config{})
	if !console.atTerminal() {
		ctx, stop := Interruptible(ctx)
		defer stop()
		return c.playThrough(ctx, l)
	}
	t := c.sitDown()
	defer console.release() // also if it panics
	if err := t.beginLesson(ctx, l); err != nil {
		return err
	}
	return t.talk(ctx)
}

func (t *terminal) beginLesson(_ context.Context, l *lesson.Lesson) error {
	t.guide = &guide{steps: l.Steps, attended: true}
	t.dropWaiting()
	t.console.println("")
	t.console.printWrapped(style.Strong, l.Title)
	t.say("Enter runs the faint entry; type to try your own; Ctrl-C ends the lesson.")
	return t.console.Output.Flush()
}

func (t *terminal) leaveLesson() {
	if t.guide.attended {
		t.say("The lesson is over, and the session is yours.")
	}
	t.guide = nil
}

// offer tells what leads up to the lesson's next entry, and returns that.
func (t *terminal) offer() string {
	g := t.guide
	if g == nil || t.begun && !g.following {
		return ""
	}
	g.following = t.begun
	if len(g.steps) > 0 && !g.narrated {
		g.narrated = true
		t.narrate(g.steps[0].Narration)
	}
	if len(g.steps) > 0 && g.steps[0].Entry != "" {
		return g.steps[0].Entry
	}
	t.leaveLesson()
	return ""
}

func (t *terminal) narrate(paragraphs []string) {
	for i, paragraph := range paragraphs {
		if i == 0 || !lesson.IsVerbatim(paragraph) || !lesson.IsVerbatim(paragraphs[i-1]) {
			t.console.println("")
		}
		t.console.printWrapped(style.Hint, paragraph)
	}
}

// playThrough gives a lesson with nobody at the keys. Its mistakes are part of
// it, so they go to standard output and fail nothing.
func (c *conversation) playThrough(ctx context.Context, l *lesson.Lesson) error {
	console := c.console
	defer restorer(console.Input)()
	defer restorer(&c.shell.Interactive)()
	defer restorer(&console.stderr)()
	defer restorer(&console.errSheet)()
	defer restorer(&c.shell.Play)()
	console.stderr, console.errSheet = console.screen.out, console.Sheet

	t := newTerminal(c, newPrompter(console, nil), console.takeOffer)
	t.guide = &guide{steps: l.Steps}
	c.shell.Play = nil // a lesson that played itself would never end
	console.printWrapped(style.Strong, l.Title)
	return t.talk(ctx)
}

// takeOffer is the lineReader of a lesson that plays itself.
func (c *Console) takeOffer(_ context.Context, request lineedit.Request) (string, error) {
	if request.Offer == "" {
		return "", io.EOF
	}
	prompt := request.Prompt
	for line := range strings.SplitSeq(request.Offer, "\n") {
		c.println(c.Sheet.Paint(style.Prompt, prompt) + source.Escape(line))
		prompt = request.More
	}
	return request.Offer, c.Output.Flush()
}

// restorer returns a function that gives *p back the value that it has now.
func restorer[T any](p *T) func() {
	old := *p
	return func() { *p = old }
}
