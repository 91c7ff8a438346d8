package lineedit

import (
	"io"
	"slices"

	"github.com/chzyer/readline"
)

const historyLimit = 2000

// A buffer is readline, which holds the text and the history, and edits them.
// It is sent one key at a time and waited for, so its goroutines never run
// beside ours.
type buffer struct {
	// The text and the cursor are copies, taken after each key.
	text   []rune
	cursor int

	history []string // a copy, to search by how an entry starts

	instance  *readline.Instance
	feed      io.Writer
	handled   chan struct{}
	entered   chan string
	replacing bool // the copies are for readline to take
}

func newBuffer() (*buffer, error) {
	keys, feed := io.Pipe()
	b := &buffer{feed: feed, handled: make(chan struct{}), entered: make(chan string)}
	nothing := func() error { return nil }
	var err error
	b.instance, err = readline.NewEx(&readline.Config{
		Stdin:    keys,
		Listener: readline.FuncListener(b.listen),

		// Its own history file is public and splits entries, so it gets none.
		HistoryLimit:           historyLimit,
		DisableAutoSaveHistory: true,
		HistorySearchFold:      true,

		// The canvas draws, and the device sets the terminal's modes.
		Stdout:             io.Discard,
		Stderr:             io.Discard,
		FuncIsTerminal:     func() bool { return false },
		FuncGetWidth:       func() int { return defaultWidth },
		FuncOnWidthChanged: func(func()) {},
		FuncMakeRaw:        nothing,
		FuncExitRaw:        nothing,
	})
	if err != nil {
		return nil, err
	}
	// One key gives the history its first place, without which a search panics.
	b.begin()
	b.set(nil, 0)
	b.end()
	return b, nil
}

// begin starts a line, and end returns it.
func (b *buffer) begin() {
	b.text, b.cursor = nil, 0
	go func() {
		text, _ := b.instance.Readline() // it fails only on keys that it is never sent
		b.entered <- text
	}()
}

func (b *buffer) end() string {
	b.send(readline.CharEnter)
	text := <-b.entered
	_ = b.instance.SaveHistory("") // back to the newest entry, or it would save the one last recalled
	return text
}

// send takes any key but NUL, Escape, Ctrl-C and Ctrl-Z, and Ctrl-D only if there is text.
func (b *buffer) send(key rune) {
	sequence := string(key)
	switch key {
	case readline.MetaBackward:
		sequence = "\x1bb"
	case readline.MetaForward:
		sequence = "\x1bf"
	}
	_, _ = io.WriteString(b.feed, sequence) // the pipe is never closed
	<-b.handled
}

// listen is called by readline after each key.
func (b *buffer) listen(text []rune, cursor int, key rune) ([]rune, int, bool) {
	if key == 0 { // a line begins
		return nil, 0, false
	}
	defer func() { b.handled <- struct{}{} }()
	if b.replacing {
		return slices.Clone(b.text), b.cursor, true
	}
	b.text, b.cursor = text, cursor
	return nil, 0, false
}

// set replaces the text, by way of a key that only draws. It ends a search.
func (b *buffer) set(text []rune, cursor int) {
	b.text, b.cursor, b.replacing = text, cursor, true
	b.send(readline.CharCtrlL)
	b.replacing = false
}

// splice puts text in place of a piece, and the cursor after it.
func (b *buffer) splice(from, to int, text string) {
	runes := []rune(text)
	b.set(slices.Concat(b.text[:from], runes, b.text[to:]), from+len(runes))
}

func (b *buffer) insert(text string) { b.splice(b.cursor, b.cursor, text) }

// sendWithin lets a key see only the piece of the text that holds the cursor.
func (b *buffer) sendWithin(from, to int, key rune) {
	before, after := b.text[:from], b.text[to:]
	b.set(b.text[from:to], b.cursor-from)
	b.send(key)
	b.set(slices.Concat(before, b.text, after), from+b.cursor)
}

func (b *buffer) remember(text string) {
	_ = b.instance.SaveHistory(text) // only a file could fail
	b.history = append(b.history[max(0, len(b.history)+1-historyLimit):], text)
}
