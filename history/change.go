package history

import (
	"bytes"
	"errors"
	"slices"
	"strconv"
	"strings"
)

// An Effect is what a change did to the session.
type Effect uint8

// The effects.
const (
	Ran    Effect = iota // its records were one transaction that changed something
	Looked               // its records changed nothing, and need not run again
	Undid                // it took back the last change that Ran
)

// A Change is one record of a journal: all that it takes to do a step of a
// conversation again, with no file and no keyboard.
type Change struct {
	Effect  Effect
	Records []Record
	Input   []string // the lines that it read
	// Joins says that it stands in place of the change before it: an "if" has been given its "else".
	Joins bool
	// Check sums up the values that it left, so that a replay can tell if it has gone astray.
	Check string
}

// Since returns the records after the first n.
func (l *Log) Since(n int) []Record { return slices.Collect(l.from(n)) }

const inputWord, checkWord, joinsWord = "input", "check", "joins "

func effectWords() []string { return []string{Ran: "ran", Looked: "looked", Undid: "undid"} }
func kindWords() []string   { return []string{Entry: "entry", Program: "program", Reset: "reset"} }

// appendTo writes c on one line: its effect, then pairs of a word and a quoted text.
func (c Change) appendTo(line []byte) []byte {
	if c.Joins {
		line = append(line, joinsWord...)
	}
	line = append(line, effectWords()[c.Effect]...)
	for _, record := range c.Records {
		line = strconv.AppendQuote(append(line, " "+kindWords()[record.Kind]+" "...), record.Text)
	}
	for _, input := range c.Input {
		line = strconv.AppendQuote(append(line, " "+inputWord+" "...), input)
	}
	if c.Check != "" {
		line = strconv.AppendQuote(append(line, " "+checkWord+" "...), c.Check)
	}
	return append(line, '\n')
}

// MarshalText returns c as its line in a journal, with no line end.
func (c Change) MarshalText() ([]byte, error) {
	return bytes.TrimSuffix(c.appendTo(nil), []byte("\n")), nil
}

// UnmarshalText reads a line of a journal of any version so far.
func (c *Change) UnmarshalText(line []byte) (err error) {
	*c, err = parseChange(string(line))
	return err
}

var errDamaged = errors.New("it is damaged")

func parseChange(line string) (Change, error) {
	line, joins := strings.CutPrefix(line, joinsWord)
	word, rest, _ := strings.Cut(line, " ")
	effect := slices.Index(effectWords(), word)
	if effect < 0 {
		return Change{}, errDamaged
	}
	c := Change{Effect: Effect(effect), Joins: joins}
	for rest != "" {
		word, rest, _ = strings.Cut(rest, " ")
		quoted, _ := strconv.QuotedPrefix(rest) // Unquote refuses what is empty
		text, err := strconv.Unquote(quoted)
		switch kind := slices.Index(kindWords(), word); {
		case err == nil && word == inputWord:
			c.Input = append(c.Input, text)
		case err == nil && word == checkWord:
			c.Check = text
		case err == nil && kind >= 0:
			c.Records = append(c.Records, Record{Kind(kind), text})
		default:
			return Change{}, errDamaged
		}
		rest = strings.TrimPrefix(rest[len(quoted):], " ")
	}
	return c, nil
}
