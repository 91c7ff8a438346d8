package source

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"
)

// ErrTooLarge reports a file, entry or line past MaxSize.
var ErrTooLarge = errors.New("the text is larger than the limit of 64 MiB")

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

	raw      io.Reader
	encoding Encoding
	decoded  io.Reader
	buffer   []byte
	pending  chan chunk // a read that is under way

	rest     string          // read, and not yet handed out
	partial  strings.Builder // the start of a line that spans chunks
	afterCR  bool
	skipping bool // dropping the tail of a line past MaxSize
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
		case s.partial.Len() > MaxSize:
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
	if len(line) > MaxSize {
		return "", ErrTooLarge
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

// A ReadError says that an input could not be read as text at all.
type ReadError struct {
	Name string
	Err  error
}

func (e *ReadError) Error() string { return fmt.Sprintf("cannot read %s: %v", e.Name, Reason(e.Err)) }
func (e *ReadError) Unwrap() error { return e.Err }

// Reason strips the operation and path from a file error, for a message that
// names the file itself.
func Reason(err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return pathErr.Err
	}
	if linkErr, ok := errors.AsType[*os.LinkError](err); ok {
		return linkErr.Err
	}
	return err
}

// Read decodes all of r. Its error is a *ReadError.
func Read(ctx context.Context, name string, r io.Reader, e Encoding) (*Text, error) {
	var content strings.Builder
	for stream := NewStream(r, e); ; {
		line, err := stream.ReadLine(ctx)
		if err == nil && content.Len()+len(line) > MaxSize {
			err = ErrTooLarge
		}
		switch {
		case err == io.EOF:
			return &Text{Name: name, FirstLine: 1, Content: content.String()}, nil
		case err != nil:
			return nil, &ReadError{name, err}
		}
		content.WriteString(line)
		content.WriteByte('\n')
	}
}

// ReadFile decodes the file at path. Its error is a *ReadError.
func ReadFile(ctx context.Context, path string, e Encoding) (*Text, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, &ReadError{path, err}
	}
	defer file.Close()
	return Read(ctx, path, file, e)
}
