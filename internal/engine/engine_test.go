package engine

import (
	"bytes"
	"context"
	"flag"
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"pl0i/internal/check"
	"pl0i/internal/runtime/textio"
	"pl0i/internal/testing/randprog"
	"pl0i/internal/text/diag"
	"pl0i/internal/text/source"
	"pl0i/internal/text/style"
	"pl0i/internal/typed"
	"pl0i/parser"
)

var programCount = flag.Uint64("programs", 100, "how many random programs to run")

// A session runs programs one after another on a machine of its own.
type session struct {
	t       *testing.T
	machine *Machine
	globals *typed.Scope
	out     bytes.Buffer
}

func newSession(t *testing.T) *session {
	s := &session{t: t, globals: &typed.Scope{}}
	s.machine = New(DefaultLimit, &textio.Input{}, textio.NewOutput(&s.out))
	return s
}

// run leaves the transaction of the program's statements open.
func (s *session) run(ctx context.Context, text string, mode Mode) error {
	s.t.Helper()
	parsed := parser.Program(&source.Text{Name: "p.pl0", FirstLine: 1, Content: text})
	checked, errs := check.Entry(parsed, check.Globals{Scope: s.globals, Use: func(*typed.Symbol) {}, Declare: func(symbol *typed.Symbol) error {
		if s.globals.Put(symbol); symbol.Kind == typed.Variable {
			return s.machine.Allocate(symbol)
		}
		return nil
	}}, check.Options{})
	require.Empty(s.t, append(parsed.Errors, errs...).Render(style.Sheet{}))
	s.machine.Commit()
	return s.machine.Run(ctx, checked, mode, func(Event) (bool, error) { return false, nil })
}

// A run is a session that has run one program.
type run struct {
	*session
	transcript string // its output, and then its error as the user sees it
	failed     bool
}

func runProgram(t *testing.T, text string, mode Mode) run {
	t.Helper()
	s := newSession(t)
	err := s.run(t.Context(), text, mode)
	require.NoError(t, s.machine.output.Flush())
	return run{s, s.out.String() + diag.From(err).Render(style.Sheet{}), err != nil}
}

func TestOptimisedAndTracedCodeAgreeWithPlainCode(t *testing.T) {
	t.Run("plain types", func(t *testing.T) { agreeWithPlainCode(t, randprog.Program) })
	t.Run("objects", func(t *testing.T) { agreeWithPlainCode(t, randprog.Objects) })
}

func agreeWithPlainCode(t *testing.T, program func(seed uint64) string) {
	failures := uint64(0)
	for seed := range *programCount {
		text := program(seed)
		plain := runProgram(t, text, Plain)
		require.Equal(t, plain.transcript, runProgram(t, text, Optimised).transcript, "seed %d", seed)
		if seed%10 == 0 {
			require.Equal(t, plain.transcript, runProgram(t, text, Traced).transcript, "seed %d, traced", seed)
		}
		if plain.failed {
			failures++
		}
	}
	t.Logf("%d of %d programs ended in an error", failures, *programCount)
	assert.Greater(t, failures, *programCount/20, "too few programs test the errors")
	assert.Less(t, failures, *programCount/2, "too few programs run to their end")
}

func TestRollbackRestoresEveryGlobal(t *testing.T) {
	for seed := range *programCount / 3 {
		r := runProgram(t, randprog.Program(seed), Optimised)
		require.True(t, r.machine.Changed())
		r.machine.Rollback()
		for _, symbol := range r.globals.Symbols() {
			if symbol.Kind == typed.Variable {
				require.Equal(t, make([]int64, symbol.Type.Size), r.machine.Value(symbol).Cells, "seed %d, %s", seed, symbol.Name)
			}
		}
	}
}

func TestBlocksWithMoreVariablesThanRegisters(t *testing.T) {
	names := make([]string, windowSize+10)
	for i := range names {
		names[i] = fmt.Sprint("v", i)
	}
	all, last := strings.Join(names, ", "), names[len(names)-1]
	body := fmt.Sprintf("begin v0 := 2; for %s := 1 to 3 do v0 := v0 * %[1]s; ! v0, %[1]s end", last)
	text := fmt.Sprintf("var %s; procedure p; var %[1]s; %s; begin call p; call p; %[2]s end.", all, body)
	assert.Equal(t, "12 4\n12 4\n12 4\n", runProgram(t, text, Optimised).transcript)
}
