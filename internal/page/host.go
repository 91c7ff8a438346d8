package page

import (
	"context"
	"io"
	"strings"
	"sync"

	"pl0i/eval"
	"pl0i/history"
	"pl0i/internal/ast"
	"pl0i/internal/dialogue"
	"pl0i/internal/runtime/textio"
	"pl0i/internal/text/diag"
	"pl0i/internal/text/source"
	"pl0i/internal/text/style"
	"pl0i/meta"
)

// widest is the number of columns past which the text is laid out as for a pipe.
const widest = 250

// A host holds the conversation in one goroutine, which alone touches the session.
type host struct {
	page         *Page
	shell        *meta.Shell
	conversation *dialogue.Conversation
	screen       screen
	history      history.Typed

	inbox   inbox
	chores  chan func() // queries about the session, which are done at a prompt
	replies chan reply

	request   dialogue.Request // that is being answered
	last      *ast.Entry
	followed  source.Span         // the expression in it that the Stacks tab shows
	variables map[string]variable // as they were at the last first prompt

	mu       sync.Mutex
	prompted bool                    // once
	waiting  bool                    // at a prompt
	cancel   context.CancelCauseFunc // of what is running
}

func newHost(p *Page) *host {
	h := &host{page: p, chores: make(chan func()), replies: make(chan reply, 1), cancel: func(error) {}}
	h.inbox.bell, h.screen.page = make(chan struct{}, 1), p
	input, output := &textio.Input{}, textio.NewOutput(&h.screen)
	output.Eager = true
	h.shell = &meta.Shell{
		Session: eval.Attach(input, output, maxMemory), Input: input, Output: output, Sheet: style.Coloured(io.Discard),
		MaxMemory: maxMemory, Typed: &h.history, Interruptible: h.interruptible, Survives: h.survives,
		Load: h.load, ReadFile: h.readFile, WriteFile: h.writeFile, Edit: h.edit, Noted: h.note, Show: h.show,
		Clear: func() { h.tell("clear", nil) },
	}
	keys := dialogue.NewPrompter(input, nil, h.Report)
	keys.Output, h.conversation = output, dialogue.New(h.shell, keys, h)
	return h
}

// converse restores the session and talks until ctx ends. A page has nowhere to leave for.
func (h *host) converse(ctx context.Context, s start) {
	h.resize(s.Width)
	h.restore(ctx, s)
	for ctx.Err() == nil {
		if err := h.conversation.Talk(ctx); err != nil && ctx.Err() == nil {
			h.Report(err)
		}
		h.conversation.Say(style.Faint, "close the tab to leave; the session is still here")
	}
}

func (h *host) resize(width int) {
	if width > widest {
		width = 0
	}
	h.shell.Sheet.Width = max(width, 0)
}

// tell sends an event, after all that has been printed.
func (h *host) tell(kind string, body any) {
	h.screen.end()
	h.page.send(kind, body)
}

// interruptible returns a context that Stop cancels, unless a later one stands.
func (h *host) interruptible(parent context.Context) (context.Context, context.CancelFunc) {
	ctx, cancel := h.page.pausing(parent, h.screen.flush)
	h.mu.Lock()
	defer h.mu.Unlock()
	outer := h.cancel
	h.cancel = cancel
	return ctx, func() {
		cancel(nil)
		h.mu.Lock()
		defer h.mu.Unlock()
		h.cancel = outer
	}
}

// stop is Ctrl-C. As at a terminal, it drops what was typed ahead.
func (h *host) stop(t line) {
	if h.interrupt() {
		h.inbox.clear()
		return
	}
	t.Key = interruptKey
	h.inbox.add(t)
}

func (h *host) run(e errand) {
	if h.begun() {
		h.interrupt()
	}
	h.inbox.add(line{Width: e.Width, errand: &e})
}

// interrupt cancels what is running, and reports whether anything was.
func (h *host) interrupt() bool {
	h.mu.Lock()
	defer h.mu.Unlock()
	if !h.waiting {
		h.cancel(textio.ErrInterrupted)
	}
	return !h.waiting
}

func (h *host) begun() bool {
	h.mu.Lock()
	defer h.mu.Unlock()
	return h.prompted
}

func (h *host) setWaiting(waiting bool) {
	h.mu.Lock()
	defer h.mu.Unlock()
	h.waiting, h.prompted = waiting, true
}

type prompt struct {
	Prompt  string `json:"prompt"`
	More    string `json:"more"`
	First   bool   `json:"first"` // of a new entry
	Offer   string `json:"offer"`
	Remark  string `json:"remark"`
	Refused string `json:"refused"`
	Indent  int    `json:"indent"`
}

func (h *host) prompt(r dialogue.Request, first bool) prompt {
	if r.Continues { // the log has the question
		r.Prompt = r.More
	}
	return prompt{r.Prompt, r.More, first, r.Offer, r.Remark, r.Refused, h.indent("")}
}

// ReadLine shows a prompt, and does the chores until it is answered.
func (h *host) ReadLine(ctx context.Context, r dialogue.Request) (string, error) {
	first := r.Complete != nil && r.Prompt != r.More && r.History == ""
	if first {
		h.showVariables(ctx)
	}
	h.request = r
	h.setWaiting(true)
	switch {
	case !h.inbox.holds():
		h.tell("prompt", h.prompt(r, first))
	case r.Guess: // an Enter that was typed ahead was not meant for it
		r.Offer = ""
	}
	t, err := h.await(ctx, first)
	h.setWaiting(false)
	if err != nil {
		return "", err
	}
	h.page.wake()
	h.resize(t.Width)
	switch {
	case t.errand != nil:
		t.Text = h.linesOf(ctx, *t.errand)
	case t.Key == "" && strings.TrimSpace(t.Text) == "" && r.Offer != "":
		t.Text = r.Offer
	case t.Key == "" && first && strings.TrimSpace(t.Text) == ":load":
		t.Text += h.chooseFile(ctx)
	}
	if r.Clean != nil {
		t.Text = r.Clean(t.Text)
	}
	h.echo(r, t.Text)
	switch t.Key {
	case interruptKey:
		return t.Text, textio.ErrInterrupted
	case endKey:
		return t.Text, io.EOF
	}
	return t.Text, nil
}

func (h *host) await(ctx context.Context, first bool) (line, error) {
	for {
		if t, found := h.inbox.take(first); found {
			return t, nil
		}
		select {
		case <-h.inbox.bell:
		case chore := <-h.chores:
			chore()
		case <-ctx.Done():
			return line{}, context.Cause(ctx)
		}
	}
}

// atPrompt makes the conversation's goroutine do work, when it next waits for a line.
func atPrompt[Query, Value any](h *host, work func(context.Context, Query) Value) func(context.Context, Query) Value {
	return func(ctx context.Context, query Query) (value Value) {
		done := make(chan Value)
		select {
		case h.chores <- func() { done <- work(ctx, query) }:
			return <-done
		case <-ctx.Done():
			return value
		}
	}
}

// echo adds an answered prompt to the log, where a terminal would have left it.
func (h *host) echo(r dialogue.Request, text string) {
	if r.Continues {
		_, _ = io.WriteString(&h.screen, source.EscapeLines(text)+"\n") // a screen never fails
		h.shell.Output.Answered()
		h.tell("busy", nil)
		return
	}
	spans := []span{{r.Prompt, roleName(style.Prompt)}}
	shown := source.Shorten(text, headBytes)
	for _, s := range coloured(shown, r.Colour) {
		for i, line := range strings.Split(s.Text, "\n") {
			if i > 0 {
				spans = append(spans, span{"\n" + r.More, roleName(style.Prompt)})
			}
			spans = append(spans, span{source.Escape(line), s.Role})
		}
	}
	h.tell("print", block{Kind: entryBlock, Spans: append(spans, span{Text: "\n"})})
	h.tell("busy", nil)
}

// Report shows an error or a warning.
func (h *host) Report(err error) {
	_ = h.shell.Output.CloseLine() // a screen never fails
	kind := errorBlock
	if list := diag.From(err); list != nil && !list.HasError() {
		kind = warningBlock
	}
	h.tell("print", block{Kind: kind, Spans: uncoloured(diag.Render(err, h.shell.Sheet))})
}

func (h *host) survives(err error) bool {
	if diag.From(err) == nil {
		return false
	}
	h.Report(err)
	return true
}

// Remember adds to the line history.
func (h *host) Remember(text string) {
	if added, _ := h.history.Add(text); added { // with no file it cannot fail
		h.page.send("remember", text)
	}
}

// Keep hands the page a record of the journal to store.
func (h *host) Keep(change history.Change) { h.page.send("keep", change) }
