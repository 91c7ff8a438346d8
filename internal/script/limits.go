package script

import (
	"context"
	"errors"
	"fmt"
	"time"

	"pl0i/internal/ast"
	"pl0i/internal/runtime/clock"
	"pl0i/internal/text/diag"
	"pl0i/internal/text/source"
	"pl0i/parser"
)

// Limits bound one entry. The zero value has none but the size of any text.
type Limits struct {
	Timeout   time.Duration
	MaxMemory int64
}

// Text is not in the store, so it gets a share of the memory limit by its own
// count. A file is held as it is, but the trees of an entry are many times its size.
const (
	fileShare  = 4
	entryShare = 32
	leastText  = 1 << 20 // which any limit leaves room for
)

// File returns how large a file, or a line of a pipe, may be.
func (l Limits) File() source.Limit { return l.share(fileShare) }

// Entry returns how large an entry or a program may be, and so all declarations together.
func (l Limits) Entry() source.Limit { return l.share(entryShare) }

func (l Limits) share(of int64) source.Limit {
	if l.MaxMemory == 0 {
		return source.Limit{}
	}
	return source.Limit{Size: int(min(max(l.MaxMemory/of, leastText), source.MaxSize)), Memory: l.MaxMemory}
}

// OutOfTime returns the cause with which the time-out cancels.
func (l Limits) OutOfTime() error {
	return fmt.Errorf("out of time: it ran for longer than the %v that --timeout allows", l.Timeout)
}

// Start starts the clock of one entry, which stands still while a line is waited for.
func (l Limits) Start(ctx context.Context) (context.Context, context.CancelFunc) {
	if l.Timeout == 0 {
		return ctx, func() {}
	}
	return clock.WithBudget(ctx, l.Timeout, l.OutOfTime())
}

// Parse has r take its next entry within the limit on size.
func (l Limits) Parse(ctx context.Context, r Reader, options parser.Options) (*ast.Entry, error) {
	if l.MaxMemory > 0 {
		r.Lines.Allow(l.Entry())
		defer r.Lines.Allow(source.Limit{})
	}
	return r.Entry(ctx, r.Lines, options)
}

// ErrCutShort says that time ran out in the middle of an entry's text. The lines
// after that must not be taken for entries of their own.
var ErrCutShort = errors.New("the entry was not read to its end")

// cutShort pins a time-out in the parser to the first line of its entry.
func cutShort(ctx context.Context, err error, name string, line int) error {
	if !clock.RanOut(ctx) {
		return err
	}
	d := diag.Errorf(diag.Runtime, &source.Text{Name: name, FirstLine: line}, source.Span{}, "%v", err)
	d.Cause = ErrCutShort
	return d.WithHint(ErrCutShort.Error()).Err()
}
