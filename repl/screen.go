package repl

import (
	"fmt"
	"io"
	"sync"
	"time"

	"pl0i/internal/text/style"
)

const (
	tick        = 25 * time.Millisecond
	statusAfter = time.Second
	heldLimit   = 32 << 10
)

const (
	saveCursor, restoreCursor = "\x1b7", "\x1b8"
	wrapOff, wrapOn           = "\x1b[?7l", "\x1b[?7h"
	eraseRest                 = "\x1b[K" // of the line
)

// A screen is standard output. While a person's entry runs it holds what is
// printed for a moment, so that the journal has an entry before its answer
// shows, and it puts a status line into a long silence.
type screen struct {
	out io.Writer

	mutex  sync.Mutex
	muted  bool
	writes int // counts all that was shown, errors too
	held   []byte
	err    error

	stop       chan struct{} // set while it watches
	lastOutput time.Time
	status     string // that is showing
}

func (s *screen) Write(p []byte) (int, error) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if s.muted {
		return len(p), nil
	}
	s.writes++
	if s.stop == nil {
		return s.out.Write(p)
	}
	s.held = append(s.held, p...)
	if len(s.held) >= heldLimit {
		s.flush()
	}
	return len(p), s.err
}

func (s *screen) flush() {
	if s.status != "" {
		s.held, s.status = append([]byte(eraseRest), s.held...), ""
	}
	if len(s.held) > 0 && s.err == nil {
		_, s.err = s.out.Write(s.held)
	}
	s.held, s.lastOutput = s.held[:0], time.Now()
}

// aside writes text to another stream that shares the screen.
func (s *screen) aside(w io.Writer, text string) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.writes++
	s.flush()
	_, _ = io.WriteString(w, text) // there is nowhere left to report it
}

// frozen calls do while nothing that is held can show.
func (s *screen) frozen(do func() error) error {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	return do()
}

// watch begins the time in which an entry runs, and rest ends it.
func (s *screen) watch(sheet style.Sheet) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	stop, start := make(chan struct{}), time.Now()
	s.stop, s.lastOutput = stop, start
	go func() {
		ticker := time.NewTicker(tick)
		defer ticker.Stop()
		for {
			select {
			case <-ticker.C:
				s.update(stop, sheet, start)
			case <-stop:
				return
			}
		}
	}()
}

func (s *screen) rest() {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if s.stop != nil {
		close(s.stop)
		s.stop = nil
		s.flush()
	}
}

func (s *screen) update(stop chan struct{}, sheet style.Sheet, start time.Time) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	status := fmt.Sprintf(" running for %v; Ctrl-C stops it", time.Since(start).Truncate(time.Second))
	switch {
	case s.stop != stop: // the entry has just ended
	case len(s.held) > 0:
		s.flush()
	case time.Since(s.lastOutput) >= statusAfter && status != s.status:
		// It neither wraps nor moves the cursor, so erasing the rest of the line removes it.
		s.status = status
		_, s.err = io.WriteString(s.out, saveCursor+wrapOff+sheet.Paint(style.Faint, status)+eraseRest+wrapOn+restoreCursor)
	}
}
