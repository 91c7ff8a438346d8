package dialogue

import (
	"fmt"
	"hash/crc32"
	"io"

	"pl0i/eval"
	"pl0i/history"
	"pl0i/internal/typed"
	"pl0i/lexer"
)

// recorded writes down what do changes, which must be one transaction or one undo.
func (c *Conversation) recorded(do func() error) error {
	if c.recording {
		return do()
	}
	change, changed, err := c.record(c.shell.Session.Mark(), do)
	if changed {
		c.host.Keep(change)
		c.noteIf(change, true)
	}
	return err
}

// record returns what has been accepted since mark, once do is done.
func (c *Conversation) record(mark int, do func() error) (change history.Change, changed bool, err error) {
	input := c.shell.Input
	var read []string
	if rest := input.Rest(); rest != "" { // of a line that an earlier entry began to read
		read = []string{rest}
	} else {
		input.Discard() // so that the entry starts as its replay will
	}
	c.recording, input.Seen = true, collect(&read)
	err = do()
	c.recording, input.Seen = false, nil
	change, changed = c.shell.Session.ChangeSince(mark)
	change.Input, change.Check = read, checksum(c.shell.Session, change.Records)
	return change, changed, err
}

// collect returns an Input.Seen that adds each line to lines once.
func collect(lines *[]string) func(int, string) {
	last := 0
	return func(number int, line string) {
		if number > last {
			*lines, last = append(*lines, line), number
		}
	}
}

// checksum sums up the variables that records name. It costs what their text
// does, however large the session is, and a later entry covers the rest.
func checksum(session *eval.Session, records []history.Record) string {
	const mostNames, longestValue = 100, 200
	sum, seen := crc32.NewIEEE(), map[*typed.Symbol]bool{}
	for _, record := range records {
		for token := range lexer.Tokens(record.Text) {
			if len(seen) == mostNames {
				break
			}
			if symbol := session.Lookup(token.Text); symbol != nil && symbol.Kind == typed.Variable && !seen[symbol] {
				seen[symbol] = true
				_, _ = io.WriteString(sum, session.Datum(symbol).Brief(longestValue)+"\n") // a hash never fails
			}
		}
	}
	if len(seen) == 0 {
		return ""
	}
	return fmt.Sprintf("%08x", sum.Sum32())
}
