package engine

import (
	"context"
	"errors"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

var errStopped = errors.New("stopped")

// An impatient context is cancelled once it has been asked so many times.
type impatient struct {
	context.Context
	cancel   context.CancelCauseFunc
	patience int
}

func stopAfter(t *testing.T, questions int) *impatient {
	ctx, cancel := context.WithCancelCause(t.Context())
	return &impatient{ctx, cancel, questions}
}

func (c *impatient) Err() error {
	if c.patience--; c.patience < 0 {
		c.cancel(errStopped)
	}
	return c.Context.Err()
}

func TestStraightCodeCanBeStopped(t *testing.T) {
	s := newSession(t)
	err := s.run(stopAfter(t, 10), "var a, b: array[1..99] of integer; n: integer; begin "+strings.Repeat("a := b; n += 1;", 500)+" end.", Optimised)
	require.ErrorIs(t, err, errStopped)
	assert.Equal(t, []int64{10}, s.machine.Value(s.globals.Exact("n")).Cells)
}

func TestTranslationCanBeStopped(t *testing.T) {
	for _, text := range []string{"begin " + strings.Repeat("x += 1;", 20_000) + " end", "x := x" + strings.Repeat(" + 1", 20_000)} {
		s := newSession(t)
		require.ErrorIs(t, s.run(stopAfter(t, 0), "var x; "+text+".", Optimised), errStopped)
		assert.Less(t, len(s.machine.entry.code), 5000)
	}
}

func TestALongProgramNeverHoldsAllItsCode(t *testing.T) {
	r := runProgram(t, "var x; begin "+strings.Repeat("x += 1; if x = 15000 then begin ! x; return end;", 20_000)+" ! 0 end.", Optimised)
	assert.Equal(t, "15000\n", r.transcript)
	assert.Less(t, cap(r.machine.entry.code), longStretch)
}

func TestOnlyValuesCountAsChanges(t *testing.T) {
	s := newSession(t)
	require.NoError(t, s.run(t.Context(), "var s: string; p: ^string; begin s := 'ab'; new(p); p^ := s end.", Optimised))
	s.machine.Commit()
	for text, changes := range map[string]bool{
		"s := 'a' + 'b'.": false, "p^ := 'a' + 'b'.": false, "begin s := ''; s := 'ab' end.": false,
		"s := 'ba'.": true, "p^ := ''.": true, "dispose(p).": true,
	} {
		for _, mode := range []Mode{Optimised, Traced} {
			require.NoError(t, s.run(t.Context(), text, mode))
			assert.Equal(t, changes, s.machine.Changed(), text)
			s.machine.Rollback()
		}
	}
}

func TestWithNoUndoOneCopyOfThePagesServesEveryEntry(t *testing.T) {
	const pages = 1000
	s := newSession(t)
	s.machine.DisableUndo()
	require.NoError(t, s.run(t.Context(), "var a: array[1..128000] of integer; i: integer; p: ^integer; new(p).", Optimised))
	seen := map[*page]bool{}
	for range 6 {
		require.NoError(t, s.run(t.Context(), "begin p^ += 1; for i := 1 to 128000 do a[i] += 1 end.", Optimised))
		for _, saved := range s.machine.saved {
			seen[saved.cells] = true
		}
		s.machine.Commit()
		assert.Zero(t, s.machine.Undoable())
		assert.Zero(t, s.machine.heap.Held())
	}
	assert.InDelta(t, pages, len(seen), 5)
}

func TestALongConstantIsStoredOnce(t *testing.T) {
	const size = 100_000
	s := newSession(t)
	text := "const c = '" + strings.Repeat("é", size) + "'; var s: string; begin " + strings.Repeat("s := c;", 1000) + " end."
	require.NoError(t, s.run(t.Context(), text, Optimised))
	assert.Len(t, s.machine.texts.table, 1)
	assert.Zero(t, s.machine.texts.epoch)
}
