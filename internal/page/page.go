// Package page takes the messages of the web page and gives it events to draw.
// It is the second host of package dialogue, and it answers the queries of the
// page's tabs. Both directions are JSON, typed again in web/src/core/protocol.ts.
//
// A browser gives it one thread, and delivers a message only while every
// goroutine is blocked. So its contexts pause now and then when they are asked
// for their error, which all long work does.
package page

import (
	"context"
	"encoding/json"
	"fmt"
	"sync"
	"time"

	"pl0i/internal/runtime/textio"
)

const (
	// slice is how long work goes on between two pauses.
	slice = 30 * time.Millisecond
	// maxMemory leaves room for undo and the collector in WebAssembly's 4 GiB, and on a phone.
	maxMemory = 512 << 20
)

// A Browser is the other side.
type Browser struct {
	// Send hands over one event.
	Send func(event []byte)
	// Pause returns once the messages that are waiting have been received.
	Pause func()
}

// A Page holds one conversation, and the run that the Memory tab steps through.
type Page struct {
	browser Browser
	host    *host
	memory  memory

	mu      sync.Mutex
	paused  time.Time                          // or woken, last
	cancels map[string]context.CancelCauseFunc // of the latest query of each kind
}

// New returns a page that waits for the message "start".
func New(browser Browser) *Page {
	p := &Page{browser: browser, cancels: map[string]context.CancelCauseFunc{}}
	p.host = newHost(p)
	return p
}

type message struct {
	Kind string          `json:"kind"`
	ID   int             `json:"id"` // of a query, which its answer repeats
	Body json.RawMessage `json:"body"`
}

// Receive takes one message, and never blocks. What it starts ends with ctx.
func (p *Page) Receive(ctx context.Context, data []byte) error {
	var m message
	if err := json.Unmarshal(data, &m); err != nil {
		return err
	}
	switch h := p.host; m.Kind {
	case "start":
		return handle(m, func(s start) { go h.converse(ctx, s) })
	case "type":
		return handle(m, h.inbox.add)
	case "stop":
		return handle(m, h.stop)
	case "run":
		return handle(m, h.run)
	case "reply":
		return handle(m, h.reply)
	case "dress":
		return ask(ctx, p, m, atPrompt(h, h.dress))
	case "complete":
		return ask(ctx, p, m, atPrompt(h, h.complete))
	case "entryStages":
		return ask(ctx, p, m, atPrompt(h, h.stages))
	case "script":
		return ask(ctx, p, m, atPrompt(h, h.script))
	case "shareable":
		return ask(ctx, p, m, shareable)
	case "decode":
		return ask(ctx, p, m, decode)
	case "colour":
		return ask(ctx, p, m, colour)
	case "check":
		return ask(ctx, p, m, checkProgram)
	case "programStages":
		return ask(ctx, p, m, programStages)
	case "record":
		return ask(ctx, p, m, p.memory.record)
	case "seek":
		return ask(ctx, p, m, p.memory.seek)
	case "grammar":
		return ask(ctx, p, m, analyse)
	case "lessons":
		return ask(ctx, p, m, lessons)
	}
	return fmt.Errorf("there is no message %q", m.Kind)
}

func handle[Body any](m message, do func(Body)) error {
	var body Body
	err := json.Unmarshal(m.Body, &body)
	if err == nil {
		do(body)
	}
	return err
}

// An answer has no value if a later query of its kind has taken its place.
type answer[Value any] struct {
	ID    int    `json:"id"`
	Value *Value `json:"value,omitempty"`
}

// ask answers a query in a goroutine of its own, and cancels the last of its kind.
func ask[Query, Value any](ctx context.Context, p *Page, m message, work func(context.Context, Query) Value) error {
	return handle(m, func(query Query) {
		ctx, cancel := p.pausing(ctx, func() {})
		p.mu.Lock()
		defer p.mu.Unlock()
		if last := p.cancels[m.Kind]; last != nil {
			last(textio.ErrInterrupted)
		}
		p.cancels[m.Kind] = cancel
		go func() {
			reply := answer[Value]{ID: m.ID}
			if value := work(ctx, query); ctx.Err() == nil {
				reply.Value = &value
			}
			p.send("answer", reply)
		}()
	})
}

func (p *Page) send(kind string, body any) {
	event, err := json.Marshal(map[string]any{"kind": kind, "body": body})
	if err != nil {
		panic(err) // every body is plain data
	}
	p.browser.Send(event)
}

// pausing returns a context that lets messages in, and calls before ahead of each pause.
func (p *Page) pausing(parent context.Context, before func()) (context.Context, context.CancelCauseFunc) {
	ctx, cancel := context.WithCancelCause(parent)
	return pausingContext{ctx, p, before}, cancel
}

type pausingContext struct {
	context.Context
	page   *Page
	before func()
}

func (c pausingContext) Err() error {
	c.page.pauseIfDue(c.before)
	return c.Context.Err()
}

func (p *Page) pauseIfDue(before func()) {
	p.mu.Lock()
	due := time.Since(p.paused) > slice
	p.mu.Unlock()
	if due {
		before()
		p.browser.Pause()
		p.wake()
	}
}

// wake begins a slice.
func (p *Page) wake() {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.paused = time.Now()
}
