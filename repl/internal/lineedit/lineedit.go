// Package lineedit takes the keys of a terminal and gives what was typed, which
// is several lines after a paste or a recall. It is the one adapter round
// readline, which does the editing, the history and the search:
//
//	device → keyboard → line → buffer (readline) → canvas
//
// Readline knows neither pastes nor line breaks, and hangs on some signals. So
// the keyboard decodes the bytes for it, the canvas draws its text, and the
// device looks after the terminal.
package lineedit

import (
	"context"
	"os"
	"strings"
	"time"

	"github.com/chzyer/readline"

	"pl0i/internal/dialogue"
	"pl0i/internal/runtime/textio"
	"pl0i/internal/text/style"
)

// earlyInterruptDelay is how long an entry may run in spite of a Ctrl-C that was typed ahead.
const earlyInterruptDelay = 200 * time.Millisecond

// An Editor owns a terminal from Open to Close.
type Editor struct {
	device *device
	keys   *keyboard
	buffer *buffer
	others map[string]*buffer // for the prompts that have a history of their own
	canvas *canvas
	alarm  *time.Timer // for a Ctrl-C that was typed ahead
}

// Open takes over the terminal.
func Open(in, out *os.File, sheet style.Sheet) (*Editor, error) {
	own, err := newBuffer()
	if err != nil {
		return nil, err
	}
	canvas := newCanvas(out, sheet)
	device, err := openDevice(in, out, canvas.redraw)
	if err != nil {
		return nil, err
	}
	return &Editor{device: device, keys: newKeyboard(device), buffer: own, others: map[string]*buffer{}, canvas: canvas}, nil
}

// Close gives the terminal back as it was. It does not wait for readline,
// whose own Close can hang. The signals stay caught, so that a late Ctrl-C
// cannot change the exit status.
func (e *Editor) Close() {
	e.silenceAlarm()
	e.device.set(original)
}

// Suspend gives the terminal back while use runs another program.
func (e *Editor) Suspend(use func() error) error {
	e.silenceAlarm()
	e.device.set(original)
	defer e.device.set(running)
	return use()
}

// Remember adds text to what Up recalls.
func (e *Editor) Remember(text string) { e.buffer.remember(text) }

// ReadLine returns what is typed up to Enter. With textio.ErrInterrupted it returns
// what was typed so far; Ctrl-D on an empty line gives io.EOF.
func (e *Editor) ReadLine(ctx context.Context, request dialogue.Request) (string, error) {
	b, err := e.bufferFor(request.History)
	if err != nil {
		return "", err
	}
	e.silenceAlarm()
	e.device.set(editing)
	if request.Guess && e.keys.waiting() {
		request.Offer = ""
	}
	b.begin()
	l := &line{buffer: b, Request: request}
	l.start(e.keys.blanksAhead())
	err = e.edit(ctx, l)

	e.device.set(running)
	e.setAlarm()
	mark := ""
	if err == textio.ErrInterrupted {
		mark = "^C"
	}
	if l.rewriting { // the line that was still to be typed
		l.splice(len([]rune(strings.TrimRight(string(l.text), " \n"))), len(l.text), "")
	}
	e.canvas.finish(l.finalPicture(mark))
	text := b.end()
	switch {
	case l.rewriting && err == nil:
		err = dialogue.ErrRewritten
	case l.rewriting:
		text = ""
	case b != e.buffer && err == nil && strings.TrimSpace(text) != "":
		b.remember(text)
	}
	return text, err
}

func (e *Editor) bufferFor(history string) (b *buffer, err error) {
	if history == "" {
		return e.buffer, nil
	}
	if e.others[history] == nil {
		e.others[history], err = newBuffer()
	}
	return e.others[history], err
}

// Displaced notes that something has been printed since the last line was entered.
func (e *Editor) Displaced() { e.canvas.displace() }

// Clear clears the screen.
func (e *Editor) Clear() { e.canvas.clear() }

// edit takes keys until one ends the line.
func (e *Editor) edit(ctx context.Context, l *line) error {
	for {
		if !e.keys.waiting() { // drawing for each key would make a burst quadratic
			e.canvas.draw(l.picture())
		}
		k, err := e.keys.next(ctx)
		switch {
		case err != nil:
			return err
		case k.code == readline.CharCtrlZ:
			e.canvas.finish(l.finalPicture(""))
			e.device.suspend()
		case k.code == readline.CharCtrlL:
			e.canvas.clear()
		default:
			rewriting := l.rewriting
			if done, err := l.press(k); done {
				return err
			}
			if l.rewriting != rewriting {
				e.canvas.takeOver(l.Earlier)
			}
		}
	}
}

// setAlarm is for a Ctrl-C that came a moment too early to be a signal. It
// lies among the keys, and must still stop an entry that does not end.
func (e *Editor) setAlarm() {
	if e.keys.interruptAhead() {
		e.alarm = time.AfterFunc(earlyInterruptDelay, e.device.interrupt)
	}
}

func (e *Editor) silenceAlarm() {
	if e.alarm != nil && !e.alarm.Stop() {
		e.keys.dropThroughInterrupt()
	}
	e.alarm = nil
}
