package repl

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"runtime/debug"
	"slices"
	"time"

	"pl0i/internal/script"
	"pl0i/internal/text/diag"
	"pl0i/internal/text/source"
	"pl0i/internal/text/style"
)

// grace is how long something that is out of time has to say so.
const grace = 100 * time.Millisecond

// Limits bound the whole process. Those that are zero do not apply.
type Limits struct {
	Timeout   time.Duration // of one entry, and so of a write that nobody reads
	Deadline  time.Duration
	MaxMemory int64
	MaxOutput int64
}

// Limit puts the process under limits, and returns a context that ends with the deadline.
func (c *Console) Limit(ctx context.Context, limits Limits) (context.Context, context.CancelFunc) {
	const leastErrors, runtimeNeeds = 64 << 10, 16 << 20
	c.text = script.Limits{MaxMemory: limits.MaxMemory}.File()
	c.stdin.Limit = c.text
	c.stdout.most, c.stdout.patience = limits.MaxOutput, limits.Timeout
	c.stdout.context = func() context.Context { return cmp.Or(c.Output.Context, ctx) }
	c.stderr.patience = limits.Timeout
	if limits.MaxOutput > 0 {
		c.stderr.most = max(limits.MaxOutput, leastErrors)
	}
	if limits.MaxMemory > 0 { // or garbage would double what is kept
		debug.SetMemoryLimit(3*max(limits.MaxMemory, 4*runtimeNeeds) + runtimeNeeds)
	}
	if limits.Deadline == 0 {
		return ctx, func() {}
	}
	cause := fmt.Errorf("out of time: pl0i ran for longer than the %v that --deadline allows", limits.Deadline)
	// Whatever does not watch the context, such as an editor or a write that blocks, is ended by force.
	time.AfterFunc(limits.Deadline+2*grace, func() {
		time.AfterFunc(grace, func() { os.Exit(statusError) })
		if editor := c.opened.Load(); editor != nil {
			editor.Close()
		}
		fmt.Fprint(os.Stderr, diag.Render(cause, style.Sheet{}))
		os.Exit(statusError)
	})
	return context.WithTimeoutCause(ctx, limits.Deadline, cause)
}

// A stream is standard output or standard error, within the limits.
type stream struct {
	file     *os.File
	most     int64 // bytes
	patience time.Duration
	context  func() context.Context // of what is printing
	written  int64
	err      error
}

func (s *stream) Write(p []byte) (n int, err error) {
	if s.err != nil {
		return 0, s.err
	}
	if room := s.most - s.written; s.most > 0 && int64(len(p)) > room {
		p, s.err = p[:room], fmt.Errorf("it is longer than the %s that --max-output allows", source.Bytes(s.most))
	}
	if s.patience == 0 || isTerminal(s.file) {
		n, err = s.file.Write(p)
	} else {
		n, err = s.writeInTime(p)
	}
	s.written, s.err = s.written+int64(n), cmp.Or(err, s.err)
	return n, s.err
}

// writeInTime gives up on a reader that has stopped. The write stays behind, blocked.
func (s *stream) writeInTime(p []byte) (int, error) {
	wait := s.patience
	if s.context != nil {
		if end, timed := s.context().Deadline(); timed {
			wait = min(wait, max(0, time.Until(end)))
		}
	}
	done, timer := make(chan error, 1), time.NewTimer(wait+grace)
	defer timer.Stop()
	go func(p []byte) {
		_, err := s.file.Write(p)
		done <- err
	}(slices.Clone(p))
	select {
	case err := <-done:
		return len(p), err
	case <-timer.C:
		return 0, errUnread
	}
}

var errUnread = errors.New("out of time: nothing read it within the time that --timeout allows")
