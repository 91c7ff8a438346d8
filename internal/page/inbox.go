package page

import "sync"

// A line is one answer to a prompt, which may have been given ahead of it.
type line struct {
	Text  string `json:"text"`
	Key   key    `json:"key"`
	Width int    `json:"width"` // of the conversation, in columns

	errand *errand // in place of Text
}

// A key is what ended a line.
type key string

const (
	interruptKey key = "interrupt" // Ctrl-C, or Stop
	endKey       key = "end"       // Ctrl-D
)

// An errand comes from a button or a link, and is meant for a first prompt.
type errand struct {
	Text string `json:"text"`
	// File, if set, is the name under which ":load" finds Text, which is then run as a whole.
	File  string `json:"file"`
	Width int    `json:"width"`
}

// An inbox holds what has been typed until the conversation asks for it.
type inbox struct {
	mu      sync.Mutex
	waiting []line
	bell    chan struct{} // rings when something is added
}

func (in *inbox) add(t line) {
	in.mu.Lock()
	defer in.mu.Unlock()
	in.waiting = append(in.waiting, t)
	select {
	case in.bell <- struct{}{}:
	default:
	}
}

// take returns the oldest. An errand waits for a first prompt, and ends the input of any other.
func (in *inbox) take(first bool) (t line, found bool) {
	in.mu.Lock()
	defer in.mu.Unlock()
	if len(in.waiting) == 0 {
		return t, false
	}
	if t = in.waiting[0]; t.errand != nil && !first {
		return line{Key: endKey, Width: t.Width}, true
	}
	in.waiting = in.waiting[1:]
	return t, true
}

func (in *inbox) clear() {
	in.mu.Lock()
	defer in.mu.Unlock()
	in.waiting = nil
}

func (in *inbox) holds() bool {
	in.mu.Lock()
	defer in.mu.Unlock()
	return len(in.waiting) > 0
}
