package eval_test

import (
	"context"
	"errors"
	"io"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"pl0i/eval"
)

func valueOf(t *testing.T, session *eval.Session, name string) eval.Value {
	t.Helper()
	value, found := session.Variable(name)
	require.True(t, found, name)
	return value
}

func TestVariablesOfEveryType(t *testing.T) {
	session := eval.New(eval.Options{})
	require.NoError(t, session.Eval(t.Context(), "const c = 1; var n := 7, r := 2.5, b := true, s := 'it''s', a[2]; a[1] := 4"))
	n, r, b, a := valueOf(t, session, "N"), valueOf(t, session, "r"), valueOf(t, session, "b"), valueOf(t, session, "a")
	require.NoError(t, session.Eval(t.Context(), "n := 0; a[1] := 0"))

	pair := func(value any, ok bool) []any { return []any{value, ok} }
	assert.Equal(t, pair(int64(7), true), pair(n.Int()))
	assert.Equal(t, pair(2.5, true), pair(r.Real()))
	assert.Equal(t, pair(true, true), pair(b.Bool()))
	assert.Equal(t, pair(int64(0), false), pair(b.Int()))
	assert.Equal(t, pair(false, false), pair(n.Bool()))
	assert.Equal(t, "it's", valueOf(t, session, "s").String())
	assert.Equal(t, "[0, 4]", a.String())
	for _, name := range []string{"c", "missing", "pi"} {
		_, found := session.Variable(name)
		assert.False(t, found, name)
	}
}

func TestScriptStopsAtItsFirstErrorAndKeepsWhatCameBefore(t *testing.T) {
	var out strings.Builder
	session := eval.New(eval.Options{Output: &out})
	err := session.Eval(t.Context(), "var x := 1\r\nx\r\nx := 2; x / 0\r\n! 3")
	assert.Equal(t, []eval.Diagnostic{{
		File: "<text>", Line: 3, Column: 9, EndLine: 3, EndColumn: 14, Severity: "error", Kind: "runtime", Message: "division by zero: 2 / 0",
	}}, eval.Diagnostics(err))
	assert.Equal(t, "1\n", out.String())
	assert.Equal(t, "1", valueOf(t, session, "x").String())
}

func TestMetacommandIsRefusedByName(t *testing.T) {
	found := eval.Diagnostics(eval.New(eval.Options{}).Eval(t.Context(), "var x\n:vars"))
	require.Len(t, found, 1)
	assert.Equal(t, 2, found[0].Line)
	assert.Contains(t, found[0].Message, "metacommand")
}

type writerFunc func([]byte) (int, error)

func (f writerFunc) Write(p []byte) (int, error) { return f(p) }

func TestCancellingStopsAnEndlessLoopAndTakesItBack(t *testing.T) {
	cause := errors.New("enough")
	ctx, cancel := context.WithCancelCause(t.Context())
	session := eval.New(eval.Options{Output: writerFunc(func(p []byte) (int, error) { cancel(cause); return len(p), nil })})
	require.NoError(t, session.Eval(ctx, "var x"))
	require.ErrorIs(t, session.Eval(ctx, "while true do begin x := 1; ! x end"), cause)
	assert.Equal(t, "0", valueOf(t, session, "x").String())
	assert.NoError(t, session.Eval(t.Context(), "x := 2"))
}

func TestFailedWriteIsAnErrorWithoutDiagnostics(t *testing.T) {
	session := eval.New(eval.Options{Output: writerFunc(func([]byte) (int, error) { return 0, io.ErrClosedPipe })})
	for _, text := range []string{"! 1", "while true do ! 1"} {
		err := session.Eval(t.Context(), text)
		require.ErrorIs(t, err, io.ErrClosedPipe)
		assert.Empty(t, eval.Diagnostics(err))
	}
}

func TestMaxMemory(t *testing.T) {
	session := eval.New(eval.Options{MaxMemory: 1 << 20})
	for _, text := range []string{"var a[1000000]", "var s := 'x'; while true do s := s + s", "procedure p; call p; call p."} {
		assert.ErrorContains(t, session.Eval(t.Context(), text), "memory", text)
	}
	assert.NoError(t, session.Eval(t.Context(), "var a[1000]"))
	assert.NoError(t, eval.New(eval.Options{MaxMemory: 1 << 60}).Eval(t.Context(), "var a[1000]"))
	assert.NoError(t, eval.New(eval.Options{MaxMemory: -1}).Eval(t.Context(), "var a[1000]"))
}

func TestEvalReadsASavedSession(t *testing.T) {
	const saved = `{ pl0i session 1 }
{ pl0i program begins }
var x;
procedure first; call second;
procedure second; x := 41;
call first.
{ pl0i program ends }
var spare
:drop spare
x := x + 1
`
	session := eval.New(eval.Options{})
	require.NoError(t, session.Eval(t.Context(), saved))
	assert.Equal(t, "42", valueOf(t, session, "x").String())
	_, kept := session.Variable("spare")
	assert.False(t, kept)

	require.Error(t, session.Eval(t.Context(), "{ pl0i session 1 }\nx := 0\nx / x"))
	assert.Equal(t, "42", valueOf(t, session, "x").String(), "it is one transaction")
	assert.ErrorContains(t, session.Eval(t.Context(), "{ pl0i session 99 }\n"), "upgrade pl0i")
}
