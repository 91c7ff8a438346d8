package source

import (
	"cmp"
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

// A Limit is the most text that a memory limit leaves room for. The zero value is MaxSize.
type Limit struct {
	Size   int
	Memory int64 // that it follows from
}

// Bytes returns the largest size that is allowed.
func (l Limit) Bytes() int { return min(cmp.Or(l.Size, MaxSize), MaxSize) }

// Err returns the error for a text that is larger.
func (l Limit) Err() error {
	if l.Bytes() == MaxSize {
		return ErrTooLarge
	}
	return fmt.Errorf("out of memory: the text is larger than the %s that --max-memory %s leaves room for", Bytes(int64(l.Size)), Bytes(l.Memory))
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
	return Limit{}.Read(ctx, name, r, e)
}

// ReadFile decodes the file at path. Its error is a *ReadError.
func ReadFile(ctx context.Context, path string, e Encoding) (*Text, error) {
	return Limit{}.ReadFile(ctx, path, e)
}

// Read is the function Read, within l.
func (l Limit) Read(ctx context.Context, name string, r io.Reader, e Encoding) (*Text, error) {
	var content strings.Builder
	stream := NewStream(r, e)
	for stream.Limit = l; ; {
		line, err := stream.ReadLine(ctx)
		if err == nil && content.Len()+len(line) > l.Bytes() {
			err = l.Err()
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

// ReadFile is the function ReadFile, within l.
func (l Limit) ReadFile(ctx context.Context, path string, e Encoding) (*Text, error) {
	file, err := open(ctx, path)
	if err != nil {
		return nil, &ReadError{path, err}
	}
	defer file.Close()
	return l.Read(ctx, path, file, e)
}

// open can be cancelled, since opening a named pipe waits for a writer.
func open(ctx context.Context, path string) (*os.File, error) {
	type opened struct {
		file *os.File
		err  error
	}
	done := make(chan opened, 1)
	go func() {
		file, err := os.Open(path)
		done <- opened{file, err}
	}()
	select {
	case o := <-done:
		return o.file, o.err
	case <-ctx.Done():
		return nil, context.Cause(ctx) // a file that opens later is closed by the collector
	}
}
