// Package events takes the calls that a program posts, and gives them back in
// the order in which the event loop must make them: by time, and then by turn.
// Time is only a counter, so every run is the same. Both machines use it.
package events

import (
	"cmp"
	"container/heap"
	"errors"
	"fmt"
	"iter"
	"math"
	"slices"

	"pl0i/internal/text/diag"
	"pl0i/internal/text/source"
)

// An Event is a call that waits. H is what the machine needs to make it.
type Event[H any] struct {
	Handler   H
	Arguments []int64 // as cells; a method's owner is the first
	Source    *source.Text
	Span      source.Span // of the "post"

	Time int64 // Post sets it
	turn int64
}

// Note says where the event was posted, for an error under its handler.
func (e *Event[H]) Note() diag.Note {
	return diag.Note{Message: "posted at " + diag.Place(e.Source, e.Span)}
}

// Bytes returns what an event with so many cells of arguments counts towards a memory limit.
func Bytes(arguments int) int64 { return 96 + 8*int64(arguments) }

// ErrNested is the error of "runevents" under a handler.
var ErrNested = errors.New(`"runevents" cannot be called while an event is being handled`)

// A Queue holds the events that wait. The zero value is empty, at time 0.
type Queue[H any] struct {
	waiting waiting[H]
	now     int64
	turns   int64
	bytes   int64
	// Once there is a mark, each change is logged so that Back can reverse it.
	marks []mark
	log   []change[H]
}

type mark struct {
	now     int64
	changes int
}

type change[H any] struct {
	event  *Event[H]
	posted bool // or else removed
}

// Now returns the time of the last event taken.
func (q *Queue[H]) Now() int64 { return q.now }

// Len returns how many events wait.
func (q *Queue[H]) Len() int { return len(q.waiting) }

// Bytes returns what the queue counts towards a memory limit.
func (q *Queue[H]) Bytes() int64 { return q.bytes }

// Post queues event for delay after now.
func (q *Queue[H]) Post(event *Event[H], delay int64) error {
	switch {
	case delay < 0:
		return fmt.Errorf("the delay is %d, but it cannot be negative", delay)
	case delay > math.MaxInt64-q.now:
		return fmt.Errorf("integer overflow: the time %d + %d", q.now, delay)
	}
	q.turns++
	event.Time, event.turn = q.now+delay, q.turns
	q.add(event)
	q.note(event, true)
	return nil
}

// Peek returns the event that Take would, or nil if none waits.
func (q *Queue[H]) Peek() *Event[H] {
	if len(q.waiting) == 0 {
		return nil
	}
	return q.waiting[0]
}

// Take removes the first event and moves time on to it. It returns nil if none waits.
func (q *Queue[H]) Take() *Event[H] {
	event := q.Peek()
	if event != nil {
		q.now = event.Time
		q.note(q.remove(0), false)
	}
	return event
}

// Stop drops all the events that wait.
func (q *Queue[H]) Stop() {
	for q.Len() > 0 {
		q.note(q.remove(q.Len()-1), false)
	}
}

// All returns the events that wait, in the order in which they will be taken.
func (q *Queue[H]) All() []*Event[H] {
	return slices.SortedFunc(slices.Values(q.waiting), compare)
}

// Contents yields the arguments of the events that wait, or that Back could
// bring back. A machine seeks its live strings there.
func (q *Queue[H]) Contents() iter.Seq[[]int64] {
	return func(yield func([]int64) bool) {
		for _, event := range q.waiting {
			if !yield(event.Arguments) {
				return
			}
		}
		for _, logged := range q.log {
			if !yield(logged.event.Arguments) {
				return
			}
		}
	}
}

// Clone returns a queue with the same events, which changes apart from q and has no marks.
func (q *Queue[H]) Clone() Queue[H] {
	return Queue[H]{waiting: slices.Clone(q.waiting), now: q.now, turns: q.turns, bytes: q.bytes}
}

func (q *Queue[H]) add(event *Event[H]) {
	heap.Push(&q.waiting, event)
	q.bytes += Bytes(len(event.Arguments))
}

func (q *Queue[H]) remove(i int) *Event[H] {
	event := q.waiting[i]
	heap.Remove(&q.waiting, i)
	q.bytes -= Bytes(len(event.Arguments))
	return event
}

func (q *Queue[H]) note(event *Event[H], posted bool) {
	if len(q.marks) > 0 {
		q.log = append(q.log, change[H]{event, posted})
	}
}

// Mark remembers the present state, for Back.
func (q *Queue[H]) Mark() { q.marks = append(q.marks, mark{q.now, len(q.log)}) }

// Back returns to the last mark, and forgets it.
func (q *Queue[H]) Back() {
	last := q.marks[len(q.marks)-1]
	for _, logged := range slices.Backward(q.log[last.changes:]) {
		if logged.posted {
			q.remove(q.waiting.index(logged.event))
		} else {
			q.add(logged.event)
		}
	}
	q.now, q.log = last.now, q.log[:last.changes]
	q.Unmark(1)
}

// Unmark drops the last n marks, so that Back goes to the one before them.
func (q *Queue[H]) Unmark(n int) {
	if q.marks = q.marks[:max(0, len(q.marks)-n)]; len(q.marks) == 0 {
		q.log = nil
	}
}

// Forget drops the n oldest marks.
func (q *Queue[H]) Forget(n int) {
	if n >= len(q.marks) {
		q.Unmark(n)
		return
	}
	dropped := q.marks[n].changes
	q.marks, q.log = slices.Delete(q.marks, 0, n), slices.Delete(q.log, 0, dropped)
	for i := range q.marks {
		q.marks[i].changes -= dropped
	}
}

func compare[H any](a, b *Event[H]) int {
	return cmp.Or(cmp.Compare(a.Time, b.Time), cmp.Compare(a.turn, b.turn))
}

// waiting is a binary heap, with the first event on top.
type waiting[H any] []*Event[H]

func (w *waiting[H]) Len() int           { return len(*w) }
func (w *waiting[H]) Less(i, j int) bool { return compare((*w)[i], (*w)[j]) < 0 }
func (w *waiting[H]) Swap(i, j int)      { (*w)[i], (*w)[j] = (*w)[j], (*w)[i] }
func (w *waiting[H]) Push(event any)     { *w = append(*w, event.(*Event[H])) }

func (w *waiting[H]) Pop() any {
	*w = slices.Delete(*w, len(*w)-1, len(*w))
	return nil
}

// index seeks event from the end, where a newer one mostly is.
func (w *waiting[H]) index(event *Event[H]) int {
	i := len(*w) - 1
	for (*w)[i] != event {
		i--
	}
	return i
}
