package dialogue

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"pl0i/history"
	"pl0i/internal/ast"
	"pl0i/internal/runtime/textio"
	"pl0i/internal/script"
	"pl0i/internal/text/source"
	"pl0i/lexer"
	"pl0i/meta"
	"pl0i/parser"
)

// Replay does a journal's changes again, and returns how many it has done. Only
// what was accepted is among them, with the input that it read, so all of it
// ends and none of it asks. What it prints is for the host to drop. If all were
// done, an error says that one did not go as it was recorded.
func Replay(ctx context.Context, live *meta.Shell, changes []history.Change) (done int, departure error) {
	defer restorer(live.Input)()
	// A shell of its own neither traces nor times out.
	shell := &meta.Shell{Session: live.Session, Input: live.Input, Output: live.Output}
	shows := stillShown(changes)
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
		if err := redo(ctx, shell, change, shows[i]); err != nil {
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

// stillShown marks the changes that may have printed the value that "_" has, or
// had when an entry used it. Though they only looked, they must run again.
func stillShown(changes []history.Change) []bool {
	shows, wanted, undone := make([]bool, len(changes)), true, 0
	for i, change := range slices.Backward(changes) {
		if change.Effect == history.Undid {
			undone++
		}
		for _, record := range slices.Backward(change.Records) {
			if wanted {
				may, must := showsValue(record)
				shows[i], wanted = shows[i] || may, !must || undone > 0 || i+1 < len(changes) && changes[i+1].Joins
			}
			wanted = wanted || strings.Contains(record.Text, "_")
		}
		if change.Effect == history.Ran && undone > 0 && (i+1 == len(changes) || !changes[i+1].Joins) {
			undone--
		}
	}
	return shows
}

// showsValue reports whether record may be an expression, and whether it must be.
// Only the session could tell if a name or a call is a statement instead.
func showsValue(record history.Record) (may, must bool) {
	options := parser.Options{Declared: func(string) (bool, bool) { return true, true }}
	entry, err := parser.Entry(context.Background(), (&source.Text{Content: record.Text}).Lines(), options)
	if err != nil || record.Kind != history.Entry {
		return false, false
	}
	may = len(entry.Errors) > 0
	for _, item := range entry.Items {
		if show, ok := item.(*ast.Show); ok {
			switch may = true; show.Value.(type) {
			case *ast.Call, *ast.Field, *ast.Name:
			default:
				first, _, _ := strings.Cut(entry.Source.Slice(show.Span), " ")
				must = must || len(entry.Errors) == 0 && !slices.ContainsFunc(slices.Collect(lexer.Tokens(first)), isKeyword)
			}
		}
	}
	return may, must
}

func isKeyword(t lexer.Token) bool { return t.Word != lexer.NoWord }

func redo(ctx context.Context, shell *meta.Shell, change history.Change, shows bool) error {
	transact := shell.Session.Redo
	switch {
	case change.Effect == history.Undid:
		_, err := shell.Session.Undo()
		return err
	case change.Effect == history.Looked && shows:
		transact = shell.Session.Atomically
	case change.Effect == history.Looked:
		shell.Session.Relist(change.Records)
		return nil
	}
	return transact(func() error {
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
