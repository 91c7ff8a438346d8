// Package history is what pl0i remembers: the entries that a session accepted,
// and the files that keep them. Every file format carries a version, and a
// later release reads all earlier ones.
package history

import (
	"iter"
	"slices"
)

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
type Log struct{ records []Record }

// Add appends a record.
func (l *Log) Add(record Record) { l.records = append(l.records, record) }

// Len returns the number of records, those before a Reset too.
func (l *Log) Len() int { return len(l.records) }

// Truncate drops all but the first n records, and returns the first one dropped.
func (l *Log) Truncate(n int) (first Record) {
	if n < len(l.records) {
		first = l.records[n]
	}
	clear(l.records[n:])
	l.records = l.records[:n]
	return first
}

// Current yields the records since the last Reset.
func (l *Log) Current() iter.Seq[Record] {
	start := len(l.records)
	for start > 0 && l.records[start-1].Kind != Reset {
		start--
	}
	return slices.Values(l.records[start:])
}
