package parser_test

import (
	"context"
	"errors"
	"runtime/debug"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"pl0i/eval"
	"pl0i/parser"
)

func TestNestingRunsUpToItsLimitAndIsRefusedPastIt(t *testing.T) {
	const limit = 10_000
	for name, kind := range map[string]struct{ before, open, middle, close, after string }{
		"parentheses": {"x := ", "(", "1", ")", ""},
		"right sums":  {"x := ", "0 + (", "1", ")", ""},
		"subscripts":  {"x := 1 + ", "a[", "0", "]", ""},
		"calls":       {"x := ", "abs(", "1", ")", ""},
		"signs":       {"x := ", "- ", "1", "", ""},
		"not":         {"if ", "not ", "true", "", " then x := 1"},
		"characters":  {"var s := 'a'; s := s", "", "", "[1]", "; x := length(s)"},
		"begin":       {"", "begin ", "x := 1", " end", ""},
		"if":          {"", "if true then ", "x := 1", "", ""},
		"else if":     {"", "if false then skip else ", "x := 1", "", ""},
		"while":       {"", "while x = 0 do ", "x := 1", "", ""},
		"repeat":      {"", "repeat ", "x := 1", " until true", ""},
		"for":         {"", "for i := 1 to 1 do ", "x := 1", "", ""},
		"case":        {"", "case 1 of 1: ", "x := 1", " end", ""},
		"procedures":  {"", "procedure p; ", "x := 1", "; call p", ""},
		"arrays":      {"var v: ", "array[1..1] of ", "real", "", "; x := 1"},
		"records":     {"var v: ", "record u: ", "real", " end", "; x := 1"},
	} {
		t.Run(name, func(t *testing.T) {
			nested := func(depth int) string {
				return kind.before + strings.Repeat(kind.open, depth) + kind.middle + strings.Repeat(kind.close, depth) + kind.after
			}
			session := eval.New(eval.Options{})
			require.NoError(t, session.Eval(t.Context(), "var x, i, a[2]"))

			for _, text := range []string{nested(limit + 1), nested(limit+1) + "."} {
				var messages []string
				for _, d := range eval.Diagnostics(session.Eval(t.Context(), text)) {
					messages = append(messages, d.Message)
				}
				require.Len(t, messages, 1)
				assert.Contains(t, messages[0], "nested too deeply")
			}

			require.NoError(t, session.Eval(t.Context(), nested(limit)))
			x, _ := session.Variable("x")
			assert.Equal(t, "1", x.String())
		})
	}
}

func TestEachIndexOfAListIsALevel(t *testing.T) {
	err := eval.New(eval.Options{}).Eval(t.Context(), "'a'[1"+strings.Repeat(", 1", 10_000)+"]")
	assert.ErrorContains(t, err, "nested too deeply")
}

// With so small a stack, recursion along any of these texts would overflow it.
func TestLongFlatTextNeedsNoStack(t *testing.T) {
	defer debug.SetMaxStack(debug.SetMaxStack(256 << 10))
	const count = 20_000
	for name, kind := range map[string]struct{ before, repeated, after string }{
		"terms":      {"x := 0", " + one", ""},
		"lines":      {"x := 0", " +\none", ""},
		"constant":   {"const c = 0", " + 1", "; x := c"},
		"conditions": {"if true", " and one = 1", " then x := 20000"},
		"statements": {"begin", " x++;", " end"},
		"items":      {"x := 20000; ! 0", ", one", ""},
	} {
		session := eval.New(eval.Options{})
		require.NoError(t, session.Eval(t.Context(), "var x, one; one := 1"))
		require.NoError(t, session.Eval(t.Context(), kind.before+strings.Repeat(kind.repeated, count)+kind.after), name)
		x, _ := session.Variable("x")
		assert.Equal(t, "20000", x.String(), name)
	}
}

func TestTheContextStopsTheParser(t *testing.T) {
	late := errors.New("too late")
	ctx, cancel := context.WithCancelCause(t.Context())
	cancel(late)
	for _, long := range []string{"begin\n" + strings.Repeat("x := 1;\n", 5000) + "end.", "! 1" + strings.Repeat(" + 1", 5000) + "."} {
		_, err := parser.ProgramContext(ctx, text(long))
		assert.ErrorIs(t, err, late)
		_, err = parser.Entry(ctx, text(long).Lines(), parser.Options{})
		assert.ErrorIs(t, err, late)
	}
}
