package trace_test

import (
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"pl0i/eval"
	"pl0i/internal/engine"
	"pl0i/internal/testing/randprog"
	"pl0i/internal/text/result"
	"pl0i/internal/text/source"
	"pl0i/internal/text/style"
	"pl0i/internal/view/trace"
	"pl0i/parser"
)

func traced(t *testing.T, session *eval.Session, text string, width int) (string, error) {
	entry, err := parser.Entry(t.Context(), (&source.Text{FirstLine: 1, Content: text}).Lines(), parser.Options{Steps: true})
	require.NoError(t, err)
	var out strings.Builder
	tracer := trace.New(&out, style.Sheet{Width: width}, trace.DefaultLimit)
	tracer.Follow(entry, trace.Everywhere)
	err = session.Run(t.Context(), entry, eval.Probes{Mode: engine.Traced, Observer: tracer.Observe})
	require.NoError(t, tracer.Finish())
	return out.String(), err
}

// A sum is a random expression, with the operations that it takes in their order.
type sum struct {
	*rand.Rand
	actions []string
	failed  bool
}

func (s *sum) grow(depth int) (text string, value int) {
	if depth == 0 || s.IntN(5) == 0 {
		value = s.IntN(6)
		return fmt.Sprint(value), value
	}
	left, a := s.grow(depth - 1)
	right, b := s.grow(depth - 1)
	choice := s.IntN(4)
	op := []string{"+", "-", "*", "/"}[choice]
	switch {
	case s.failed:
	case op == "/" && b == 0:
		s.actions, s.failed = append(s.actions, fmt.Sprintf("%d / 0 fails", a)), true
	default:
		if value = []int{a + b, a - b, a * b, 0}[choice]; op == "/" {
			value = a / b
		}
		s.actions = append(s.actions, fmt.Sprintf("%d %s %d = %d", a, op, b, value))
	}
	return "(" + left + " " + op + " " + right + ")", value
}

func TestTableShowsEachOperationUpToTheFailingOne(t *testing.T) {
	session, random, failures := eval.New(eval.Options{}), rand.New(rand.NewPCG(3, 4)), 0
	for range 500 {
		s := &sum{Rand: random}
		text, value := s.grow(4)
		out, err := traced(t, session, text, 0)
		require.Equal(t, s.failed, err != nil, text)

		var actions, cells []string
		for _, row := range strings.Split(strings.TrimSpace(out), "\n")[2:] {
			cells = strings.Split(row, "│")
			if action := strings.TrimSpace(cells[1]); !strings.HasPrefix(action, "push") && action != "pop (" {
				actions = append(actions, action)
			}
		}
		require.Equal(t, s.actions, actions, text)
		if s.failed {
			failures++
			continue
		}
		require.Equal(t, fmt.Sprint(value), strings.TrimSpace(cells[2]+cells[3]), text)
	}
	assert.Greater(t, failures, 50)
}

// traceScript traces each entry of a script, and returns the rows. The tables go to show.
func traceScript(t *testing.T, script string, reach trace.Reach, show func(*trace.Stacks)) (rows string, err error) {
	var out strings.Builder
	session, lines := eval.New(eval.Options{}), (&source.Text{FirstLine: 1, Content: script}).Lines()
	for err == nil {
		options := session.ParserOptions()
		options.Steps = true
		entry, readErr := parser.Entry(t.Context(), lines, options)
		if readErr == io.EOF {
			break
		}
		require.Empty(t, entry.Errors)
		tracer := trace.New(&out, style.Sheet{}, math.MaxInt)
		tracer.Show = func(table result.Result) error {
			show(table.(*trace.Stacks))
			return nil
		}
		tracer.Follow(entry, reach)
		err = session.Run(t.Context(), entry, eval.Probes{Mode: engine.Traced, Observer: tracer.Observe})
		require.NoError(t, tracer.Finish())
	}
	return out.String(), err
}

// Each table ends in one value, unless the program fails; and the other rows are as they are without tables.
func TestStacksOnlyAddTables(t *testing.T) {
	tables := 0
	for seed := range uint64(8) {
		script, failed := randprog.Objects(seed), false
		want, _ := traceScript(t, script, trace.LoneExpression, func(*trace.Stacks) { t.Errorf("seed %d has no expression entry", seed) })
		got, err := traceScript(t, script, trace.Everywhere, func(table *trace.Stacks) {
			tables++
			if last := table.Steps[len(table.Steps)-1]; strings.HasSuffix(last.Action, " fails") {
				failed = true
			} else {
				assert.Len(t, last.Values, 1, "seed %d", seed)
				assert.Empty(t, last.Operators, "seed %d", seed)
			}
		})
		require.Equal(t, want, got, "seed %d", seed)
		assert.False(t, failed && err == nil, "seed %d", seed)
	}
	assert.Greater(t, tables, 500)
}

func TestTraceFitsTheScreen(t *testing.T) {
	session := eval.New(eval.Options{})
	require.NoError(t, session.Eval(t.Context(), "var a, b: array[1..40] of real; function f(n); if n = 0 then begin a := b; f := 1 end else f := f(n - 1);"))
	out, err := traced(t, session, "str(pi) + str(pi) + str(pi * f(12))", 60)
	require.NoError(t, err)
	assert.Contains(t, out, "← return 1 from f")
	for line := range strings.SplitSeq(out, "\n") {
		assert.LessOrEqual(t, utf8.RuneCountInString(line), 60, line)
	}
}
