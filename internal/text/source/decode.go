package source

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"strings"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// ErrBinary refuses input that is no text in any encoding.
var ErrBinary = errors.New("this is a binary file, not text")

// ErrRichText refuses what a word processor saved, which would pass for one long comment.
var ErrRichText = errors.New("this is rich text (RTF); save it as plain text")

// SessionHeader starts a saved session, which is UTF-8 whatever encoding is asked for.
const SessionHeader = "{ pl0i session "

// An Encoding says how to read text that has no byte-order mark. The zero
// value is UTF-8, with invalid bytes left for the lexer to judge.
type Encoding struct{ table encoding.Encoding }

// decode looks at the first bytes of r and returns the same text as UTF-8. It
// waits for no more than a mark needs, so a pipe's first line is answered.
func (e Encoding) decode(r io.Reader) (io.Reader, error) {
	buffered := bufio.NewReader(r)
	first, err := buffered.Peek(1)
	if err != nil {
		return nil, err
	}
	if first[0] == 0 || first[0] >= 0xEF {
		_, _ = buffered.Peek(4) // a shorter input is judged as it is
	}
	head, _ := buffered.Peek(buffered.Buffered())
	table, markSize := detect(head)
	_, _ = buffered.Discard(markSize) // cannot fail: the bytes are buffered
	if table == nil && markSize == 0 {
		table = e.table
	}
	if table == nil {
		return buffered, nil
	}
	return table.NewDecoder().Reader(buffered), nil
}

// Recode returns raw with its text changed, in the encoding and with the mark that it has.
func (e Encoding) Recode(raw []byte, change func(text string) string) ([]byte, error) {
	table, markSize := detect(raw[:min(len(raw), firstChunk)])
	if table == nil && markSize == 0 {
		table = e.table
	}
	mark, body := raw[:markSize:markSize], raw[markSize:]
	if table == nil {
		return append(mark, change(string(body))...), nil
	}
	text, err := table.NewDecoder().Bytes(body)
	if again, _ := table.NewEncoder().Bytes(text); err != nil || !bytes.Equal(again, body) {
		return nil, errors.New("some of its bytes would change in its encoding")
	}
	body, err = table.NewEncoder().Bytes([]byte(change(string(text))))
	return append(mark, body...), err
}

// detect returns the encoding that head shows, or nil for bytes to be taken
// as they are, and the size of its byte-order mark.
func detect(head []byte) (encoding.Encoding, int) {
	starts := func(mark string) bool { return bytes.HasPrefix(head, []byte(mark)) }
	switch {
	case starts("\xEF\xBB\xBF"):
		return nil, 3
	case starts(SessionHeader):
		return encoding.Nop, 0
	case starts("\xFF\xFE\x00\x00"):
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM), 4
	case starts("\x00\x00\xFE\xFF"):
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM), 4
	case starts("\xFF\xFE"):
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), 2
	case starts("\xFE\xFF"):
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), 2
	case mostlyWideASCII(head, 0):
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), 0
	case mostlyWideASCII(head, 1):
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), 0
	}
	return nil, 0
}

// mostlyWideASCII reports whether head looks like unmarked UTF-16 whose low
// bytes stand at index low of each pair.
func mostlyWideASCII(head []byte, low int) bool {
	wide := 0
	for i := 0; i+1 < len(head); i += 2 {
		if head[i+low] != 0 && head[i+1-low] == 0 {
			wide++
		}
	}
	return wide >= 2 && wide*4 > len(head)
}

// refuse judges the first decoded bytes of an input, and says why it is no plain text.
func refuse(head string) error {
	switch {
	case strings.HasPrefix(head, `{\rtf`):
		return ErrRichText
	case looksBinary(head):
		return ErrBinary
	}
	return nil
}

func looksBinary(head string) bool {
	head, _, _ = strings.Cut(head[:min(len(head), 1024)], dosEndMark)
	for _, magic := range []string{"\x7FELF", "\x89PNG", "%PDF-", "PK\x03\x04"} {
		if strings.HasPrefix(head, magic) {
			return true
		}
	}
	// One stray NUL in a text gets a lexical error that points at it instead.
	controls := 0
	for _, b := range []byte(head) {
		if b < '\a' || b > '\r' && b < ' ' && b != '\x1b' {
			controls++
		}
	}
	return controls >= 3 && controls*32 > len(head)
}
