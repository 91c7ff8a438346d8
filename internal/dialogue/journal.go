package dialogue

import (
	"context"
	"fmt"
	"hash/crc32"
	"io"
	"slices"
	"strings"

	"pl0i/eval"
	"pl0i/history"
	"pl0i/internal/runtime/textio"
	"pl0i/internal/script"
	"pl0i/internal/text/source"
	"pl0i/internal/typed"
	"pl0i/lexer"
	"pl0i/meta"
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

// Replay does a journal's changes again, and returns how many it has done. Only
// what was accepted is among them, with the input that it read, so all of it
// ends and none of it asks. What it prints is for the host to drop. If all were
// done, an error says that one did not go as it was recorded.
func Replay(ctx context.Context, live *meta.Shell, changes []history.Change) (done int, departure error) {
	defer restorer(live.Input)()
	// A shell of its own neither traces nor times out.
	shell := &meta.Shell{Session: live.Session, Input: live.Input, Output: live.Output}
	for i, change := range changes {
		if i+1 < len(changes) && changes[i+1].Joins {
			continue
		}
		input := &source.Text{FirstLine: 1}
		if len(change.Input) > 0 {
			input.Content = strings.Join(change.Input, "\n") + "\n"
		}
		var read []string
		*shell.Input = textio.Input{Lines: input.Lines(), Reject: func(error) {}, Seen: collect(&read)}
		if err := redo(ctx, shell, change); err != nil {
			return i, err
		}
		lessInput := 0 < len(read) && len(read) < len(change.Input)
		if departure == nil && len(change.Records) > 0 && (lessInput || change.Check != "" && change.Check != checksum(shell.Session, change.Records)) {
			text := &source.Text{Content: change.Records[0].Text}
			departure = fmt.Errorf(`step %d, "%s", did not go as it was recorded, so values may differ from those that you had`, i+1, text.Excerpt(source.Span{End: len(text.Content)}, 40))
		}
	}
	return len(changes), departure
}

func redo(ctx context.Context, shell *meta.Shell, change history.Change) error {
	switch {
	case change.Effect == history.Undid:
		_, err := shell.Session.Undo()
		return err
	case change.Effect == history.Looked:
		shell.Session.Relist(change.Records)
		return nil
	}
	return shell.Session.Redo(func() error {
		for record := range script.Separated(slices.Values(change.Records)) {
			text, run := &source.Text{Name: "<resumed>", FirstLine: 1, Content: record.Text}, Runner(shell).Script
			if record.Kind == history.Program {
				run = Runner(shell).Program
			}
			if err := run(ctx, text); err != nil {
				return err
			}
		}
		return nil
	})
}
