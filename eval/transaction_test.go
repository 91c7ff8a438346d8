package eval_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"pl0i/eval"
	"pl0i/internal/typed"
)

// A witness is a session with what it prints.
type witness struct {
	*eval.Session
	out strings.Builder
}

func newWitness() *witness {
	w := &witness{}
	w.Session = eval.New(eval.Options{Output: &w.out, MaxMemory: 256 << 10}) // so that endless recursion ends soon
	return w
}

// answer does one line of a conversation, and returns what that printed.
func (w *witness) answer(t *testing.T, entry string) (string, error) {
	w.out.Reset()
	var err error
	if name, drops := strings.CutPrefix(entry, ":drop "); drops {
		if err = fmt.Errorf("no %s", name); w.Lookup(name) != nil {
			err = w.Drop([]*typed.Symbol{w.Lookup(name)})
		}
	} else if entry == ":reset" {
		err = w.Reset()
	} else {
		err = w.Eval(t.Context(), entry)
	}
	return w.out.String(), err
}

func (w *witness) portrait() string {
	var out strings.Builder
	globals, _ := w.Globals()
	for _, symbol := range globals {
		fmt.Fprintln(&out, w.Declaration(symbol), symbol.Used, symbol.Address)
		if symbol.Kind == typed.Variable {
			if d := w.Datum(symbol); d.Type.Size > 1000 {
				fmt.Fprintln(&out, d.Cells[:3], d.Cells[1498:1500])
			} else {
				fmt.Fprintln(&out, d.Brief(1000))
			}
		}
	}
	fmt.Fprintln(&out, slices.Collect(w.Accepted()))
	return out.String()
}

func (d *dialogue) line() string {
	if d.IntN(12) == 0 {
		return d.fill(":drop $n", ":drop $n", ":drop $n", ":drop $n", ":reset")
	}
	return d.entry()
}

// One session suffers disturb before each entry, and its twin does not. They
// must stay alike, in what they hold and in how they answer.
func checkTwins(t *testing.T, disturb func(*dialogue, *witness) string) {
	accepted := 0
	for seed := range uint64(sessions) {
		d, troubled, twin := newDialogue(seed), newWitness(), newWitness()
		story := ""
		for range 40 {
			story += disturb(d, troubled)
			require.Equal(t, twin.portrait(), troubled.portrait(), story)
			entry := d.line()
			story += entry + "\n"
			want, wantErr := twin.answer(t, entry)
			got, err := troubled.answer(t, entry)
			require.Equal(t, want, got, story)
			require.Equal(t, wantErr == nil, err == nil, story)
			if err == nil {
				accepted++
			}
		}
	}
	assert.Greater(t, accepted, sessions*10)
}

const sessions = 40

func TestFailingEntryChangesNothing(t *testing.T) {
	checkTwins(t, func(d *dialogue, w *witness) string {
		entry := strings.ReplaceAll(d.entry()+"; "+d.fill("$s; ", "", ""), "\n", " ") + pick(d.Rand, "1 div 0", "1 div 0", "missing", "1 + 'a'", ")", "@")
		_, err := w.answer(t, entry)
		require.Error(t, err, entry)
		return entry + "\n"
	})
}

func TestUndoRestores(t *testing.T) {
	checkTwins(t, func(d *dialogue, w *witness) (story string) {
		changes := 0
		for range 1 + d.IntN(3) {
			entry := d.line()
			if entry[0] != ':' {
				entry = "var fresh; " + entry // so that it changes something
			}
			if _, err := w.answer(t, entry); err == nil {
				changes, story = changes+1, story+entry+"\n"
			}
		}
		if changes > 0 {
			_, _ = w.answer(t, d.fill("! $n")) // it only looks, if it is right at all
		}
		for range changes {
			_, err := w.Undo()
			require.NoError(t, err, story)
		}
		return story + strings.Repeat(":undo\n", changes)
	})
}
