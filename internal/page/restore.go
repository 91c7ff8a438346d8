package page

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"pl0i/history"
	"pl0i/internal/dialogue"
	"pl0i/internal/text/source"
	"pl0i/internal/text/style"
	"pl0i/parser"
)

// A start is the work that the page has kept, or that a link has brought.
type start struct {
	Journal []string `json:"journal"`
	History []string `json:"history"`
	Width   int      `json:"width"`
	Greet   bool     `json:"greet"` // the log is empty
	Aloud   bool     `json:"aloud"` // show each entry and its answer, as the reader has not seen them
}

// restored names the records of the journal that the session now stands on.
type restored struct {
	From int `json:"from"`
	To   int `json:"to"`
}

func (h *host) restore(ctx context.Context, s start) {
	for _, text := range s.History {
		_, _ = h.history.Add(text) // with no file it cannot fail
	}
	if s.Greet {
		h.conversation.Greet()
	}
	changes, damage := readJournal(s.Journal)
	from := forgettable(changes)
	done, err := h.replay(ctx, changes[from:], s.Aloud)
	done, err = from+done, cmp.Or(err, damage)
	if done < len(s.Journal) {
		err = fmt.Errorf("resumed only %d of %s: %s", done, source.Count(len(s.Journal), "step", "steps"), err.Error())
	}
	if err != nil {
		h.Report(err)
	}
	if count := len(slices.Collect(h.shell.Session.Accepted())); count > 0 && !s.Aloud {
		h.conversation.Say(style.Faint, "resumed "+source.Count(count, "entry", "entries")+"; :list shows what is there")
	}
	h.tell("restored", restored{from, done})
}

// replay does the journal's changes again, and returns how many it has done.
func (h *host) replay(ctx context.Context, changes []history.Change, aloud bool) (done int, err error) {
	ctx, stop := h.interruptible(ctx)
	defer stop()
	if aloud {
		return h.recite(ctx, changes)
	}
	h.screen.muted = true
	defer func() { h.screen.muted = false }()
	return dialogue.Replay(ctx, h.shell, changes)
}

// recite replays each change as if it were typed, so one that only looked runs too.
func (h *host) recite(ctx context.Context, changes []history.Change) (done int, err error) {
	request := dialogue.Request{Prompt: "pl0> ", More: "...> ", Colour: dialogue.Colours}
	for i, change := range changes {
		switch {
		case i+1 < len(changes) && changes[i+1].Joins:
			continue
		case change.Effect == history.Undid:
			h.echo(request, ":undo")
		case change.Effect == history.Looked:
			change.Effect = history.Ran
		}
		for _, record := range change.Records {
			h.echo(request, strings.TrimRight(record.Text, "\n"))
		}
		if len(change.Records) == 1 && change.Records[0].Kind == history.Entry && !parser.IsCommand(change.Records[0].Text) {
			if entry, err := parser.Entry(ctx, fileText(dialogue.InputName, change.Records[0].Text).Lines(), h.shell.ParserOptions()); err == nil {
				h.note(ctx, entry)
			}
		}
		if done, err := dialogue.Replay(ctx, h.shell, []history.Change{change}); done == 0 {
			return i, err
		}
	}
	return len(changes), nil
}
