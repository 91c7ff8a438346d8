package source

import (
	"context"
	"errors"
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestEveryWayOfSavingReadsAlike(t *testing.T) {
	for name, saved := range map[string]string{
		"LF":               "é\n\nb\n",
		"no last line end": "é\n\nb",
		"CRLF":             "é\r\n\r\nb\r\n",
		"CR":               "é\r\rb\r",
		"DOS end mark":     "é\r\n\r\nb\x1a\x00\x00",
		"UTF-8 mark":       "\xef\xbb\xbfé\n\nb",
		"UTF-16LE":         "\xff\xfe\xe9\x00\n\x00\n\x00b\x00",
		"UTF-16BE":         "\xfe\xff\x00\xe9\x00\n\x00\n\x00b",
		"UTF-32LE":         "\xff\xfe\x00\x00\xe9\x00\x00\x00\n\x00\x00\x00\n\x00\x00\x00b\x00\x00\x00",
	} {
		// A pipe may deliver it in any pieces.
		for _, r := range []io.Reader{strings.NewReader(saved), iotest.OneByteReader(strings.NewReader(saved))} {
			text, err := Read(t.Context(), name, r, Encoding{})
			require.NoError(t, err, name)
			assert.Equal(t, "é\n\nb\n", text.Content, name)
		}
	}
}

func TestCodePages(t *testing.T) {
	for _, c := range []struct{ name, saved, want string }{
		{"windows-1250", "\xe8", "č\n"},
		{"cp852", "\x9f", "č\n"},
		{"GBK", "\xd6\xd0", "中\n"},
		{"CP932", "\x92\x86", "中\n"},
		{"windows-1250", "\xef\xbb\xbfč", "č\n"}, // a mark knows better
	} {
		encoding, err := EncodingNamed(c.name)
		require.NoError(t, err)
		text, err := Read(t.Context(), c.name, strings.NewReader(c.saved), encoding)
		require.NoError(t, err)
		assert.Equal(t, c.want, text.Content, c.name)
	}
	_, err := EncodingNamed("klingon")
	assert.ErrorContains(t, err, "unknown encoding")
}

func TestWhatIsNoPlainTextIsRefused(t *testing.T) {
	for saved, want := range map[string]error{"PK\x03\x04word": ErrBinary, "\x01\x02\x03abc": ErrBinary, `{\rtf1 x}`: ErrRichText} {
		_, err := Read(t.Context(), "file", strings.NewReader(saved), Encoding{})
		assert.ErrorIs(t, err, want)
	}
}

func TestLineLongerThanAChunk(t *testing.T) {
	content := strings.Repeat("é", 2*largestChunk) + "\nb\n"
	text, err := Read(t.Context(), "file", strings.NewReader(content), Encoding{})
	require.NoError(t, err)
	assert.Equal(t, content, text.Content)
}

func TestCancelledWaitLosesNothing(t *testing.T) {
	r, w := io.Pipe()
	stream, cause := NewStream(r, Encoding{}), errors.New("enough")
	ctx, cancel := context.WithCancelCause(t.Context())
	cancel(cause)
	_, err := stream.ReadLine(ctx)
	require.ErrorIs(t, err, cause)

	_, err = io.WriteString(w, "late\n")
	require.NoError(t, err)
	line, err := stream.ReadLine(t.Context())
	require.NoError(t, err)
	assert.Equal(t, "late", line)
}

func TestPositionCountsCharactersInAnyOrder(t *testing.T) {
	text := &Text{FirstLine: 7, Content: "a\nčé中 x y\n"}
	for _, c := range []struct {
		at           string
		line, column int
	}{{"y", 8, 7}, {"x", 8, 5}, {"a", 7, 1}, {"é", 8, 2}, {"y", 8, 7}, {"č", 8, 1}} {
		line, column := text.Position(strings.Index(text.Content, c.at))
		assert.Equal(t, []int{c.line, c.column}, []int{line, column}, c.at)
	}
}

func TestEscapeLeavesNothingThatDrivesATerminal(t *testing.T) {
	assert.Equal(t, `é\x1b[2J\xff\n\x7f`, Escape("é\x1b[2J\xff\n\x7f"))
	assert.NotContains(t, Escape("a"+string(rune(0x202e))), string(rune(0x202e)))
}

func TestShortenCountsCharacters(t *testing.T) {
	assert.Equal(t, "ččč", Shorten("ččč", 3))
	assert.Equal(t, "čč…", Shorten("čččč", 3))
}
