package debugger_test

import (
	"context"
	"encoding/json"
	"io"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"pl0i/eval"
	"pl0i/internal/pcode"
	"pl0i/internal/pcode/debugger"
	"pl0i/internal/runtime/textio"
	"pl0i/internal/text/source"
	"pl0i/parser"
)

// after returns a debugger that has done the commands on a program.
func after(t *testing.T, program string, commands ...string) *debugger.Debugger {
	entry, errs := eval.New(eval.Options{}).Declare(parser.Program(&source.Text{Name: "p", FirstLine: 1, Content: program}))
	require.Empty(t, errs)
	stage := debugger.Stage{Program: pcode.Generate(pcode.Unit{Globals: entry.Declared, Entry: entry}), Declared: entry.Declared}
	d, err := debugger.Start(t.Context(), debugger.Subject{Stages: []debugger.Stage{stage}}, debugger.Config{
		Input: &textio.Input{Lines: (&source.Text{}).Lines()}, Output: textio.NewOutput(io.Discard), Limit: context.WithCancel,
	})
	require.NoError(t, err)
	for _, command := range commands {
		require.NoError(t, d.Do(t.Context(), command))
	}
	return d
}

const countdown = "var x;\nprocedure p(var a; n);\nif n > 0 then call p(a, n - 1) else a := 7;\ncall p(x, 2)."

func TestSnapshotHasLinksAsArrows(t *testing.T) {
	s := after(t, countdown, "step 5").Snapshot(2)
	assert.Equal(t, 5, s.Step)
	assert.Equal(t, 1, s.MoreFrames)
	require.Len(t, s.Frames, 3)
	inner := s.Frames[0].Cells
	assert.Equal(t, []debugger.Arrow{{To: 0}}, inner[0].Arrows)
	assert.Equal(t, []debugger.Arrow{{To: s.Frames[1].Base}}, inner[1].Arrows)
	assert.Equal(t, debugger.Cell{
		Address: 17, Size: 1, Role: debugger.Reference, Holds: "var a", Value: "3", Meaning: "x = 0", Arrows: []debugger.Arrow{{To: 3}},
	}, inner[3])
	encoded, err := json.Marshal(s)
	require.NoError(t, err)
	assert.Contains(t, string(encoded), `"place":{"file":"p","line":3,"column":1,`)
}

func TestAStepIsTheSameFromEitherSide(t *testing.T) {
	forwards, backwards := after(t, countdown, "step 3").Snapshot(10), after(t, countdown, "continue", "restart", "step 7", "back 4").Snapshot(10)
	forwards.Changes, backwards.Changes = nil, nil
	want, err := json.Marshal(forwards)
	require.NoError(t, err)
	got, err := json.Marshal(backwards)
	require.NoError(t, err)
	assert.JSONEq(t, string(want), string(got))
}
