package lineedit

import (
	"io"

	"github.com/chzyer/readline"
)

const historyLimit = 2000

// A buffer is readline with no terminal. It is given one key at a time and
// waited for, so its goroutines never run beside ours.
type buffer struct {
	text   []rune
	cursor int

	instance  *readline.Instance
	feed      io.Writer
	handled   chan struct{}
	returned  chan struct{}
	replacing bool // text and cursor are for readline to take
}

func newBuffer() (*buffer, error) {
	keys, feed := io.Pipe()
	b := &buffer{feed: feed, handled: make(chan struct{}), returned: make(chan struct{})}
	nothing := func() error { return nil }
	var err error
	b.instance, err = readline.NewEx(&readline.Config{
		Stdin: keys, Stdout: io.Discard, Stderr: io.Discard, Listener: readline.FuncListener(b.listen),
		// Its history file is public and splits entries, so it gets none.
		HistoryLimit: historyLimit, DisableAutoSaveHistory: true, HistorySearchFold: true,
		FuncIsTerminal: func() bool { return false }, FuncGetWidth: func() int { return defaultWidth },
		FuncMakeRaw: nothing, FuncExitRaw: nothing, FuncOnWidthChanged: func(func()) {},
	})
	return b, err
}

func (b *buffer) listen(text []rune, cursor int, key rune) ([]rune, int, bool) {
	if key == 0 { // a line begins
		return nil, 0, false
	}
	replace := b.replacing
	if replace {
		text, cursor = append([]rune{}, b.text...), b.cursor
	} else if key != readline.CharEnter {
		b.text, b.cursor = text, cursor
	}
	b.handled <- struct{}{}
	return text, cursor, replace
}

// send takes any key but NUL, Escape, Ctrl-C and Ctrl-Z, and Ctrl-D only if there is text.
func (b *buffer) send(key rune) {
	_, _ = io.WriteString(b.feed, string(key)) // the pipe is never closed
	<-b.handled
}

// set replaces the text, by way of a key that only draws. It ends a search.
func (b *buffer) set(text []rune, cursor int) {
	b.text, b.cursor, b.replacing = text, cursor, true
	b.send(readline.CharCtrlL)
	b.replacing = false
}

func (b *buffer) begin() {
	b.text, b.cursor = nil, 0
	_ = b.instance.SaveHistory("") // back to the newest entry; a search needs a place to start from
	go func() {
		_, _ = b.instance.Readline() // listen has seen the text
		b.returned <- struct{}{}
	}()
}

func (b *buffer) end() {
	b.send(readline.CharEnter)
	<-b.returned
}

func (b *buffer) remember(text string) {
	_ = b.instance.SaveHistory("")   // or it would save the entry that was last recalled
	_ = b.instance.SaveHistory(text) // only a file could fail
}
