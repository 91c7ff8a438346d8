package page

import (
	"bytes"
	"unicode/utf8"
)

// Of one answer the page gets the head as it comes, and after that only the tail.
const (
	headLines, headBytes = 5000, 256 << 10
	tailLines, tailBytes = 20, 4 << 10
)

// A block is a part of the conversation's log.
type block struct {
	Kind    string `json:"kind"`
	Spans   []span `json:"spans"`
	Omitted int    `json:"omitted,omitzero"` // lines, before a tail
}

const (
	entryBlock   = "entry"
	errorBlock   = "error"
	warningBlock = "warning"
	outputBlock  = "output" // it goes on from the output before it
	tailBlock    = "tail"   // it replaces the tail before it
)

// A screen takes what the session prints, and sends a bounded part of it.
type screen struct {
	page  *Page
	muted bool

	lines, size int    // of the head so far
	head        []byte // that has not been sent
	tail        []byte
	omitted     int
	grown       bool // the tail, since it was sent
}

func (s *screen) Write(p []byte) (int, error) {
	if s.muted {
		return len(p), nil
	}
	n := 0
	for ; n < len(p) && len(s.tail) == 0 && s.lines < headLines && (s.size < headBytes || !utf8.RuneStart(p[n])); n++ {
		if s.size++; p[n] == '\n' {
			s.lines++
		}
	}
	s.head = append(s.head, p[:n]...)
	if n < len(p) {
		if s.tail, s.grown = append(s.tail, p[n:]...), true; len(s.tail) > 16*tailBytes {
			s.trim()
		}
	}
	s.page.pauseIfDue(s.flush)
	return len(p), nil
}

func (s *screen) trim() {
	start := len(s.tail)
	for lines := 0; start > 0 && (len(s.tail)-start < tailBytes || !utf8.RuneStart(s.tail[start])); start-- {
		if s.tail[start-1] == '\n' {
			if lines++; lines > tailLines {
				break
			}
		}
	}
	if start > 0 {
		s.omitted = max(1, s.omitted+bytes.Count(s.tail[:start], []byte{'\n'})) // a part of a line counts too
		s.tail = append(s.tail[:0], s.tail[start:]...)
	}
}

// flush sends what has come, but for a last line that may end inside a character or a colour.
func (s *screen) flush() {
	end := bytes.LastIndexByte(s.head, '\n') + 1
	if rest := s.head[end:]; s.grown || utf8.Valid(rest) && !bytes.Contains(rest, []byte(escape)) {
		end = len(s.head)
	}
	s.send(end)
}

func (s *screen) send(end int) {
	if end > 0 {
		s.page.send("print", block{Kind: outputBlock, Spans: uncoloured(string(s.head[:end]))})
		s.head = s.head[end:]
	}
	if s.grown {
		s.trim()
		s.page.send("print", block{tailBlock, uncoloured(string(s.tail)), s.omitted})
		s.grown = false
	}
}

// end sends the rest of an answer. What comes next has a head of its own.
func (s *screen) end() {
	s.send(len(s.head))
	*s = screen{page: s.page, muted: s.muted}
}
