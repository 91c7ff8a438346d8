package lineedit

import (
	"bytes"
	"context"
	"errors"
	"io"
	"strings"
	"time"
	"unicode/utf8"
)

// A key is a control character, one of the codes below, or text.
type key struct {
	code rune
	text string
}

const (
	ignored rune = -iota - 1
	typed
	pasted
	escape
	up
	down
	deleteRight // unlike Ctrl-D, it never ends the input
	wordLeft
	wordRight
	cutWordLeft
	cutWordRight
	lineBreak
)

func ctrl(letter rune) rune { return letter & 0x1f }

const (
	pasteStart, pasteEnd = "\x1b[200~", "\x1b[201~"

	sequencePatience = 100 * time.Millisecond // for the rest of a key
	pastePatience    = 3 * time.Second        // for the rest of a paste
	// So many lines at once are a paste, though the terminal did not say so.
	burstLines = 50
)

// codeOf names the sequences of xterm, tmux, rxvt and the Linux console, less their Escape.
func codeOf(sequence string) rune {
	switch sequence {
	case "":
		return escape
	case "[A", "OA":
		return up
	case "[B", "OB":
		return down
	case "[C", "OC":
		return ctrl('F')
	case "[D", "OD":
		return ctrl('B')
	case "[H", "OH", "[1~", "[7~":
		return ctrl('A')
	case "[F", "OF", "[4~", "[8~":
		return ctrl('E')
	case "[5~":
		return ctrl('P')
	case "[6~":
		return ctrl('N')
	case "[3~":
		return deleteRight
	case "[1;5D", "[1;3D", "[5D", "Od", "b":
		return wordLeft
	case "[1;5C", "[1;3C", "[5C", "Oc", "f":
		return wordRight
	case "\x7f", "\b":
		return cutWordLeft
	case "[3;5~", "d":
		return cutWordRight
	case "\r", "\n":
		return lineBreak
	}
	return ignored
}

// A keyboard splits a terminal's bytes into keys. It reads only while a key is
// wanted, so it takes nothing that was meant for another program.
type keyboard struct {
	device  *device
	unread  []byte
	pending chan []byte // a read that is under way; it gives nothing at the end
	afterCR bool
}

var errQuiet = errors.New("nothing more came")

func (k *keyboard) read() []byte {
	chunk := make([]byte, 4096)
	n, _ := k.device.in.Read(chunk) // any failure means that the terminal is gone
	return chunk[:n]
}

func (k *keyboard) fill(ctx context.Context) error {
	if k.pending == nil {
		pending := make(chan []byte, 1)
		k.pending = pending
		go func() { pending <- k.read() }()
	}
	select {
	case chunk := <-k.pending:
		if k.unread, k.pending = append(k.unread, chunk...), nil; len(chunk) == 0 {
			return io.EOF
		}
		return nil
	case <-ctx.Done():
		return context.Cause(ctx)
	}
}

func (k *keyboard) fillWithin(ctx context.Context, patience time.Duration) bool {
	ctx, cancel := context.WithTimeoutCause(ctx, patience, errQuiet)
	defer cancel()
	return k.fill(ctx) == nil
}

// waiting reports whether there are keys that have been typed ahead.
func (k *keyboard) waiting() bool {
	if k.pending == nil && len(k.unread) < 4096 && k.device.readable() {
		k.unread = append(k.unread, k.read()...)
	}
	if k.afterCR && len(k.unread) > 0 {
		k.unread, k.afterCR = bytes.TrimPrefix(k.unread, []byte("\n")), false
	}
	return len(k.unread) > 0
}

func (k *keyboard) startsWithBlank() bool {
	return k.waiting() && (k.unread[0] == ' ' || k.unread[0] == '\t')
}

func (k *keyboard) holdsInterrupt() bool { return bytes.ContainsRune(k.unread, ctrl('C')) }

func (k *keyboard) dropThroughInterrupt() {
	k.unread = k.unread[bytes.IndexRune(k.unread, ctrl('C'))+1:]
}

func (k *keyboard) take(n int) string {
	text := string(k.unread[:n])
	k.unread, k.afterCR = k.unread[n:], strings.HasSuffix(text, "\r")
	return text
}

func (k *keyboard) next(ctx context.Context) (key, error) {
	for !k.waiting() {
		if err := k.fill(ctx); err != nil {
			return key{}, err
		}
	}
	if n := k.burst(); n > 0 {
		return key{pasted, k.take(n)}, nil
	}
	switch first := k.unread[0]; {
	case first == '\x1b':
		return k.sequence(ctx), nil
	case isControl(rune(first)):
		return key{code: rune(k.take(1)[0])}, nil
	}
	for !utf8.FullRune(k.unread) && k.fillWithin(ctx, sequencePatience) {
	}
	_, n := utf8.DecodeRune(k.unread)
	for n < len(k.unread) && !isControl(rune(k.unread[n])) && utf8.FullRune(k.unread[n:]) {
		_, size := utf8.DecodeRune(k.unread[n:])
		n += size
	}
	return key{typed, k.take(n)}, nil
}

func isControl(r rune) bool { return r < ' ' || r == 0x7f }

// burst measures the whole lines of plain text that wait, if they are many.
func (k *keyboard) burst() int {
	plain := k.unread
	if end := bytes.IndexFunc(plain, func(r rune) bool { return isControl(r) && r != '\t' && r != '\r' && r != '\n' }); end >= 0 {
		plain = plain[:end]
	}
	if max(bytes.Count(plain, []byte("\r")), bytes.Count(plain, []byte("\n"))) < burstLines {
		return 0
	}
	return bytes.LastIndexAny(plain, "\r\n") + 1
}

func (k *keyboard) sequence(ctx context.Context) key {
	n, whole := sequenceLength(k.unread)
	for !whole && k.fillWithin(ctx, sequencePatience) {
		n, whole = sequenceLength(k.unread)
	}
	sequence := k.take(n)
	if sequence != pasteStart {
		return key{code: codeOf(sequence[1:])}
	}
	for from := 0; ; {
		if end := bytes.Index(k.unread[from:], []byte(pasteEnd)); end >= 0 {
			text := k.take(from + end)
			k.take(len(pasteEnd))
			return key{pasted, text}
		}
		if from = max(0, len(k.unread)-len(pasteEnd)); !k.fillWithin(ctx, pastePatience) {
			return key{pasted, k.take(len(k.unread))}
		}
	}
}

// sequenceLength measures the escape sequence that starts b, as far as it has come.
func sequenceLength(b []byte) (n int, whole bool) {
	switch {
	case len(b) == 1:
		return 1, false
	case b[1] == '\x1b' || b[1] >= utf8.RuneSelf || rune(b[1]) == ctrl('C'):
		return 1, true
	case b[1] != '[' && b[1] != 'O':
		return 2, true
	}
	for n = 2; n < len(b); n++ {
		if isControl(rune(b[n])) {
			return n, true
		} else if b[n] >= '@' {
			return n + 1, true
		}
	}
	return n, false
}
