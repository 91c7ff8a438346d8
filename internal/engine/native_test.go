package engine

import (
	"bytes"
	"context"
	"flag"
	"testing"

	"github.com/stretchr/testify/require"

	"pl0i/internal/check"
	"pl0i/internal/engine/native"
	"pl0i/internal/pcode"
	"pl0i/internal/pcode/pmachine"
	"pl0i/internal/runtime/heap"
	"pl0i/internal/runtime/textio"
	"pl0i/internal/testing/randprog"
	"pl0i/internal/text/diag"
	"pl0i/internal/text/source"
	"pl0i/internal/text/style"
	"pl0i/internal/typed"
	"pl0i/parser"
)

var firstNative = flag.Uint64("first", 0, "the seed of the first random program for native code")

// A trial is a machine with a chosen back end, and just enough of a session to run entries on it.
type trial struct {
	*Machine
	globals *typed.Scope
	out     bytes.Buffer
}

func newTrial(backend Backend, limit int64) *trial {
	s := &trial{globals: &typed.Scope{}}
	s.Machine = New(limit, &textio.Input{}, textio.NewOutput(&s.out))
	s.SetBackend(backend)
	return s
}

func needNative(t *testing.T) {
	if !native.Runs {
		t.Skip("this system runs no native code")
	}
}

func (s *trial) check(t testing.TB, text string) *typed.Entry {
	parsed := parser.Program(&source.Text{Name: "p.pl0", FirstLine: 1, Content: text})
	checked, errs := check.Entry(parsed, check.Globals{Scope: s.globals, Use: func(*typed.Symbol) {}, Declare: func(symbol *typed.Symbol) error {
		if s.globals.Put(symbol); symbol.Kind == typed.Variable {
			return s.Allocate(symbol)
		}
		return nil
	}}, check.Options{})
	require.Empty(t, append(parsed.Errors, errs...).Render(style.Sheet{}), text)
	s.Commit()
	return checked
}

// transcript returns an entry's output, and then its error as the user sees it.
func (s *trial) transcript(ctx context.Context, entry *typed.Entry) string {
	s.out.Reset()
	err := s.Run(ctx, entry, Optimised, nil)
	_ = s.output.Flush() // to a buffer
	return s.out.String() + diag.From(err).Render(style.Sheet{})
}

func (s *trial) enter(t testing.TB, text string) string {
	return s.transcript(t.Context(), s.check(t, text))
}

func onPMachine(t *testing.T, entry *typed.Entry) string {
	var out bytes.Buffer
	output := textio.NewOutput(&out)
	machine := pmachine.New(pmachine.Options{Output: output, Heap: heap.New(heap.Quick)})
	machine.Load(pcode.Generate(pcode.Unit{Globals: entry.Declared, Entry: entry}))
	err := machine.Run(t.Context(), nil)
	require.NoError(t, output.Flush())
	return out.String() + diag.From(err).Render(style.Sheet{})
}

// agree runs text on each back end in turn and on the P-machine, and returns what they all print.
func agree(t *testing.T, text string, eagerness int, about ...any) string {
	t.Helper()
	s := newTrial(Register, DefaultLimit)
	defer s.Forget()
	entry := s.check(t, text)
	want := s.transcript(t.Context(), entry)
	require.Equal(t, want, onPMachine(t, entry), "the P-machine, %v", about)
	for _, backend := range []Backend{Native, Adaptive} {
		s.Rollback()
		s.SetBackend(backend)
		s.native.eagerness = eagerness // so that native code takes over midway
		require.Equal(t, want, s.transcript(t.Context(), entry), "back end %d, %v", backend, about)
		if backend == Native {
			require.NotNil(t, s.entry.native.unit, "%v", about)
		}
	}
	return want
}

func TestEveryInstructionHasANativeForm(t *testing.T) {
	for op := range firstFused {
		require.True(t, nativeOps[op].op != native.Nop || op == opJump, meanings[op])
	}
}

func TestNativeCodeAgreesWithThePortableEngine(t *testing.T) {
	needNative(t)
	for seed := *firstNative; seed < *firstNative+*programCount; seed++ {
		write := randprog.Program
		if seed%2 == 1 {
			write = randprog.Objects
		}
		agree(t, write(seed), 1500<<(seed/2%4), "seed", seed)
	}
}
