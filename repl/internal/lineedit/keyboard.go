package lineedit

import (
	"bytes"
	"context"
	"io"
	"strings"
	"time"

	"github.com/chzyer/readline"
)

const (
	chunkSize     = 4096
	keyPatience   = 100 * time.Millisecond // for the rest of a key
	pastePatience = 3 * time.Second        // for the rest of a marked paste
	// So many bytes of text at once are a paste, though the terminal did not say so.
	burstSize = 1000
)

// A keyboard splits a terminal's bytes into keys. It reads only while a key is
// wanted, so it takes nothing that was meant for another program.
type keyboard struct {
	device  *device
	unread  []byte
	pending chan []byte // a read that is under way
	afterCR bool
}

func newKeyboard(device *device) *keyboard {
	k := &keyboard{device: device}
	if k.waiting() { // the terminal has kept a Ctrl-D from before its mode changed as a NUL
		k.unread = bytes.ReplaceAll(k.unread, []byte{0}, []byte{readline.CharDelete})
	}
	return k
}

func (k *keyboard) next(ctx context.Context) (key, error) {
	for !k.waiting() {
		if err := k.fill(ctx); err != nil {
			return key{}, err
		}
	}
	if textLength(k.unread) >= burstSize {
		return key{code: pastedText, text: k.takeBurst(ctx)}, nil
	}
	n, whole := measure(k.unread)
	for !whole && k.fillWithin(ctx, keyPatience) {
		n, whole = measure(k.unread)
	}
	switch text := k.take(n); {
	case text == pasteStart:
		return key{code: pastedText, text: k.takePaste(ctx)}, nil
	case isControl(rune(text[0])):
		return key{code: codeOf(text), hurried: len(k.unread) > 0 && !isControl(rune(k.unread[0]))}, nil
	default:
		return key{code: typedText, text: text}, nil
	}
}

func (k *keyboard) take(n int) string {
	text := string(k.unread[:n])
	k.unread, k.afterCR = k.unread[n:], strings.HasSuffix(text, "\r")
	return text
}

// takePaste takes all up to the mark at a paste's end.
func (k *keyboard) takePaste(ctx context.Context) string {
	for searched := 0; ; {
		if end := bytes.Index(k.unread[searched:], []byte(pasteEnd)); end >= 0 {
			text := k.take(searched + end)
			k.take(len(pasteEnd))
			return text
		}
		searched = max(0, len(k.unread)-len(pasteEnd))
		if !k.fillWithin(ctx, pastePatience) {
			return k.take(len(k.unread))
		}
	}
}

// takeBurst takes text until it pauses, or until a key that is no text.
func (k *keyboard) takeBurst(ctx context.Context) string {
	n := textLength(k.unread)
	for n == len(k.unread) && k.fillWithin(ctx, keyPatience) {
		n += textLength(k.unread[n:])
	}
	return k.take(n)
}

// textLength measures the start of b that a paste could have brought.
func textLength(b []byte) int {
	for i, c := range b {
		if isControl(rune(c)) && c != '\t' && c != '\r' && c != '\n' {
			return i
		}
	}
	return len(b)
}

// waiting reports whether keys have been typed ahead.
func (k *keyboard) waiting() bool {
	if k.pending == nil && len(k.unread) < chunkSize && k.device.readable() {
		k.unread = append(k.unread, k.read()...)
	}
	if k.afterCR && len(k.unread) > 0 { // CRLF is one Enter
		k.unread, k.afterCR = bytes.TrimPrefix(k.unread, []byte("\n")), false
	}
	return len(k.unread) > 0
}

func (k *keyboard) blanksAhead() bool {
	return k.waiting() && (k.unread[0] == ' ' || k.unread[0] == '\t')
}

func (k *keyboard) interruptAhead() bool {
	return k.waiting() && bytes.IndexByte(k.unread, readline.CharInterrupt) >= 0
}

func (k *keyboard) dropThroughInterrupt() {
	k.take(bytes.IndexByte(k.unread, readline.CharInterrupt) + 1)
}

// fill waits for more bytes. A read that it gives up on goes on, for the next call.
func (k *keyboard) fill(ctx context.Context) error {
	if k.pending == nil {
		pending := make(chan []byte, 1)
		k.pending = pending
		go func() { pending <- k.read() }()
	}
	select {
	case chunk := <-k.pending:
		k.unread, k.pending = append(k.unread, chunk...), nil
		if len(chunk) == 0 {
			return io.EOF
		}
		return nil
	case <-ctx.Done():
		return context.Cause(ctx)
	}
}

func (k *keyboard) fillWithin(ctx context.Context, patience time.Duration) bool {
	ctx, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	return k.fill(ctx) == nil
}

func (k *keyboard) read() []byte {
	chunk := make([]byte, chunkSize)
	n, _ := k.device.in.Read(chunk) // any failure means that the terminal is gone
	return chunk[:n]
}
