// Package lineedit takes the keys of a terminal and gives what was typed, which
// is several lines after a paste or a recall. It is the one adapter round
// readline, which keeps the text, the history and the search. It reads the keys
// and draws for itself, as readline knows neither pastes nor line breaks.
package lineedit

import (
	"context"
	"errors"
	"io"
	"os"
	"sync"
	"time"

	"pl0i/internal/style"
)

// ErrInterrupt reports Ctrl-C.
var ErrInterrupt = errors.New("interrupt")

// A Request says how to read one line. Any of its functions may be nil.
type Request struct {
	Prompt string
	More   string // the prompt of the lines after the first
	Text   string // to start from
	Offer  string // shown while nothing is typed, and taken by Enter

	// Colour returns the role of each byte of text.
	Colour func(text string) []style.Role
	// Indent returns how many blanks belong before the last line of text.
	Indent func(text string) int
	// Complete returns what could replace the end of text, from start on.
	Complete func(text string) (start int, candidates []string)
	// Clean prepares pasted text.
	Clean func(text string) string
}

// An Editor owns a terminal from Open to Close.
type Editor struct {
	device *device
	keys   keyboard
	buffer *buffer
	alarm  *time.Timer // for a Ctrl-C that was typed ahead

	mutex  sync.Mutex // signals redraw from another goroutine
	canvas canvas
}

// Open takes over the terminal.
func Open(in, out *os.File, sheet style.Sheet) (*Editor, error) {
	buffer, err := newBuffer()
	if err != nil {
		return nil, err
	}
	e := &Editor{buffer: buffer, canvas: newCanvas(out, sheet)}
	if e.device, err = openDevice(in, out, e.redraw); err != nil {
		return nil, err
	}
	e.keys.device = e.device
	return e, nil
}

// Close gives the terminal back as it was. It does not wait for readline,
// whose own Close can hang.
func (e *Editor) Close() {
	e.silenceAlarm()
	e.device.close()
}

// Lend gives the terminal back while use runs another program.
func (e *Editor) Lend(use func() error) error {
	e.device.set(original)
	defer e.device.set(running)
	return use()
}

// Remember adds text to what Up recalls.
func (e *Editor) Remember(text string) { e.buffer.remember(text) }

// ReadLine returns what is typed up to Enter. With ErrInterrupt it returns
// what was typed so far; Ctrl-D on an empty line gives io.EOF.
func (e *Editor) ReadLine(ctx context.Context, request Request) (string, error) {
	e.silenceAlarm()
	e.device.set(editing)
	defer e.leave()
	e.buffer.begin()
	defer e.buffer.end()
	l := &line{buffer: e.buffer, Request: request}
	l.start(e.keys.startsWithBlank())
	for {
		if !e.keys.waiting() { // drawing for each key would make a burst quadratic
			e.draw(l.picture())
		}
		k, err := e.keys.next(ctx)
		done := err != nil
		switch {
		case done:
		case k.code == ctrl('Z'):
			e.finish(l.finalPicture(""))
			e.device.suspend()
		case k.code == ctrl('L'):
			e.clear()
		default:
			done, err = l.press(k)
		}
		if done {
			mark := ""
			if err == ErrInterrupt {
				mark = "^C"
			}
			e.finish(l.finalPicture(mark))
			return string(l.text), err
		}
	}
}

// leave lets Ctrl-C be a signal again. One that came a moment too early for
// that lies among the keys, and must still stop an entry that does not end.
func (e *Editor) leave() {
	e.device.set(running)
	if e.keys.waiting() && e.keys.holdsInterrupt() {
		e.alarm = time.AfterFunc(200*time.Millisecond, e.device.interrupt)
	}
}

func (e *Editor) silenceAlarm() {
	if e.alarm != nil && !e.alarm.Stop() {
		e.keys.dropThroughInterrupt()
	}
	e.alarm = nil
}

func (e *Editor) draw(p picture) {
	e.mutex.Lock()
	defer e.mutex.Unlock()
	e.canvas.draw(p)
}

func (e *Editor) finish(p picture) {
	e.mutex.Lock()
	defer e.mutex.Unlock()
	e.canvas.finish(p)
}

func (e *Editor) clear() {
	e.mutex.Lock()
	defer e.mutex.Unlock()
	_, _ = io.WriteString(e.canvas.out, "\x1b[H\x1b[2J") // a terminal that is gone fails the next read
	e.canvas.cursorRow = 0
}

// redraw follows a change of size or, if afresh, a return to the foreground.
func (e *Editor) redraw(afresh bool) {
	e.mutex.Lock()
	defer e.mutex.Unlock()
	e.canvas.redraw(afresh)
}
