// Package clock takes a time limit and gives a context that ends with it. Unlike
// a deadline it can be paused, so that waiting for a person or a pipe is not counted.
package clock

import (
	"context"
	"time"
)

type key struct{}

type clock struct {
	timer *time.Timer
	ends  time.Time
	cause error
}

// WithBudget returns a context that is cancelled with cause once it has run for budget.
func WithBudget(parent context.Context, budget time.Duration, cause error) (context.Context, context.CancelFunc) {
	ctx, cancel := context.WithCancelCause(parent)
	c := &clock{time.AfterFunc(budget, func() { cancel(cause) }), time.Now().Add(budget), cause}
	return context.WithValue(ctx, key{}, c), func() {
		c.timer.Stop()
		cancel(nil)
	}
}

// Pause stops the clock of ctx, if it has one, until resume is called.
func Pause(ctx context.Context) (resume func()) {
	c, timed := ctx.Value(key{}).(*clock)
	if !timed || !c.timer.Stop() {
		return func() {}
	}
	left := time.Until(c.ends)
	return func() {
		c.ends = time.Now().Add(left)
		c.timer.Reset(left)
	}
}

// RanOut reports whether it was its clock that ended ctx.
func RanOut(ctx context.Context) bool {
	c, timed := ctx.Value(key{}).(*clock)
	return timed && context.Cause(ctx) == c.cause
}
