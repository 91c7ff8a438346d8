package source

import (
	"context"
	"io"
	"strings"

	"pl0i/internal/runtime/clock"
)

const (
	dosEndMark = "\x1a"
	// Reads start small, since most texts are a line or two.
	firstChunk   = 4 << 10
	largestChunk = 64 << 10
)

// A Stream splits a reader into lines at LF, CRLF or CR. A wait for more bytes
// can be cancelled, and nothing that arrives later is lost by that.
type Stream struct {
	// BeforeWait, if set, is called before each read that may block.
	BeforeWait func()
	// Limit is the longest line.
	Limit Limit

	raw      io.Reader
	encoding Encoding
	decoded  io.Reader
	buffer   []byte
	pending  chan chunk // a read that is under way

	rest     string          // read, and not yet handed out
	partial  strings.Builder // the start of a line that spans chunks
	afterCR  bool
	skipping bool // dropping the tail of a line past the limit
	err      error
}

type chunk struct {
	text string
	err  error
}

// NewStream returns a stream that does not touch r before its first line is asked for.
func NewStream(r io.Reader, e Encoding) *Stream { return &Stream{raw: r, encoding: e} }

// ReadLine returns the next line, or io.EOF.
func (s *Stream) ReadLine(ctx context.Context) (string, error) {
	for {
		if s.afterCR && s.rest != "" {
			s.rest, s.afterCR = strings.TrimPrefix(s.rest, "\n"), false
		}
		if end := lineEnd(s.rest); end >= 0 {
			line, ending := s.rest[:end], s.rest[end]
			s.rest, s.afterCR = s.rest[end+1:], ending == '\r'
			if s.skipping {
				s.skipping = false
				continue
			}
			return s.finish(line)
		}
		if !s.skipping {
			s.partial.WriteString(s.rest)
		}
		s.rest = ""
		switch {
		case s.partial.Len() > s.Limit.Bytes():
			s.skipping = true
			return s.finish("")
		case s.err == io.EOF && s.partial.Len() > 0:
			return s.finish("")
		case s.err != nil:
			return "", s.err
		}
		if err := s.fill(ctx); err != nil {
			return "", err
		}
	}
}

func lineEnd(text string) int {
	for i := range len(text) {
		if text[i] == '\n' || text[i] == '\r' {
			return i
		}
	}
	return -1
}

func (s *Stream) finish(line string) (string, error) {
	if s.partial.Len() > 0 {
		s.partial.WriteString(line)
		line = s.partial.String()
		s.partial.Reset()
	}
	if len(line) > s.Limit.Bytes() {
		return "", s.Limit.Err()
	}
	if unpadded := strings.TrimRight(line, "\x00"); strings.HasSuffix(unpadded, dosEndMark) {
		line = strings.TrimRight(unpadded, dosEndMark)
	}
	return line, nil
}

func (s *Stream) fill(ctx context.Context) error {
	if s.BeforeWait != nil {
		s.BeforeWait()
	}
	if s.pending == nil {
		pending := make(chan chunk, 1)
		s.pending = pending
		go func() { pending <- s.readChunk() }()
	}
	defer clock.Pause(ctx)()
	select {
	case next := <-s.pending:
		s.rest, s.err, s.pending = next.text, next.err, nil
		return nil
	case <-ctx.Done():
		return context.Cause(ctx)
	}
}

func (s *Stream) readChunk() chunk {
	first := s.decoded == nil
	if first {
		decoded, err := s.encoding.decode(s.raw)
		if err != nil {
			return chunk{err: err}
		}
		s.decoded, s.buffer = decoded, make([]byte, firstChunk)
	}
	n, err := s.decoded.Read(s.buffer)
	text := string(s.buffer[:n])
	if n == firstChunk && len(s.buffer) == firstChunk {
		s.buffer = make([]byte, largestChunk)
	}
	if first {
		if refusal := refuse(text); refusal != nil {
			return chunk{err: refusal}
		}
	}
	return chunk{text, err}
}
