// Package history is what pl0i remembers: the entries that a session accepted,
// and the files that keep them. Every file format carries a version, and a
// later release reads all earlier ones.
package history

import "iter"

// A Kind is what a record of the log stands for.
type Kind uint8

// The kinds of record.
const (
	Entry   Kind = iota // an entry, or a ":drop"
	Program             // a file that was one entry
	Reset
)

// A Record is one thing that a session accepted, as source.
type Record struct {
	Kind Kind
	Text string
}

// A Log lists what a session has accepted. It grows and shrinks only at its
// end, so a length is all that undo needs to remember.
type Log struct {
	// One buffer holds all the text, so a long session gives the collector nothing to scan.
	text  []byte
	marks []mark
}

type mark struct {
	start int
	kind  Kind
}

// Add appends a record.
func (l *Log) Add(record Record) {
	l.marks = append(l.marks, mark{len(l.text), record.Kind})
	l.text = append(l.text, record.Text...)
}

// Len returns the number of records, those before a Reset too.
func (l *Log) Len() int { return len(l.marks) }

func (l *Log) record(n int) Record {
	end := len(l.text)
	if n+1 < len(l.marks) {
		end = l.marks[n+1].start
	}
	return Record{l.marks[n].kind, string(l.text[l.marks[n].start:end])}
}

// Truncate drops all but the first n records, and returns the first one dropped.
func (l *Log) Truncate(n int) (first Record) {
	if n < len(l.marks) {
		first = l.record(n)
		l.text, l.marks = l.text[:l.marks[n].start], l.marks[:n]
	}
	return first
}

// Current yields the records since the last Reset.
func (l *Log) Current() iter.Seq[Record] {
	start := len(l.marks)
	for start > 0 && l.marks[start-1].kind != Reset {
		start--
	}
	return l.from(start)
}

func (l *Log) from(start int) iter.Seq[Record] {
	return func(yield func(Record) bool) {
		for n := start; n < len(l.marks); n++ {
			if !yield(l.record(n)) {
				return
			}
		}
	}
}
