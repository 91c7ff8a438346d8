package source

import (
	"context"
	"io"
	"strings"
)

// Lines hands out the lines of one input and counts them. The parser and the
// running program share it, which is how "?" reads the lines after its entry.
type Lines struct {
	Name string

	read   func(context.Context) (string, error)
	ahead  []string // peeked at, and not yet taken
	number int      // of the next line
	limit  Limit
	taken  int // bytes since the limit was set
}

// NewLines returns the lines that read gives, one per call, until io.EOF.
func NewLines(name string, firstLine int, read func(context.Context) (string, error)) *Lines {
	return &Lines{Name: name, read: read, number: firstLine}
}

// Lines returns the lines of t.
func (t *Text) Lines() *Lines {
	rest := t.Content
	return NewLines(t.Name, t.FirstLine, func(context.Context) (string, error) {
		if rest == "" {
			return "", io.EOF
		}
		var line string
		line, rest, _ = strings.Cut(rest, "\n")
		return line, nil
	})
}

// Allow limits the text that is taken from now on. The zero Limit lifts that.
func (l *Lines) Allow(limit Limit) { l.limit, l.taken = limit, 0 }

// Number returns the number of the line that Next will give.
func (l *Lines) Number() int { return l.number }

// Peek returns the line that lies n lines after the next, and takes none.
func (l *Lines) Peek(ctx context.Context, n int) (string, error) {
	for len(l.ahead) <= n {
		line, err := l.read(ctx)
		if err == ErrTooLarge && len(l.ahead) == 0 {
			l.number++ // the line is lost, but it still counts
		}
		if err != nil {
			return "", err
		}
		l.ahead = append(l.ahead, line)
	}
	if l.limit.Size > 0 && l.taken+len(l.ahead[0]) > l.limit.Size {
		return "", l.limit.Err()
	}
	return l.ahead[n], nil
}

// Next takes the next line, without its line end.
func (l *Lines) Next(ctx context.Context) (string, error) {
	line, err := l.Peek(ctx, 0)
	if err != nil {
		return "", err
	}
	if len(l.ahead) == 1 {
		l.ahead = l.ahead[:0] // keeps the array for the next line
	} else {
		l.ahead = l.ahead[1:]
	}
	l.number++
	l.taken += len(line) + 1
	return line, nil
}
