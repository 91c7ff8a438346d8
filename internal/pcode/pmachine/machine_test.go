package pmachine_test

import (
	"flag"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"pl0i/eval"
	"pl0i/internal/engine"
	"pl0i/internal/pcode"
	"pl0i/internal/pcode/pmachine"
	"pl0i/internal/runtime/heap"
	"pl0i/internal/runtime/textio"
	"pl0i/internal/testing/randprog"
	"pl0i/internal/text/diag"
	"pl0i/internal/text/source"
	"pl0i/internal/text/style"
	"pl0i/internal/typed/types"
	"pl0i/parser"
)

var programCount = flag.Uint64("programs", 60, "how many random programs to run")
var firstSeed = flag.Uint64("first", 0, "the seed of the first of them")

// programFor gives every other pair of seeds a program with objects.
func programFor(seed uint64) *source.Text {
	if seed/2%2 == 0 {
		return textOf(randprog.Objects(seed))
	}
	return textOf(randprog.Program(seed))
}

// withoutName drops the source text of a pointer from a message, as a listing has none.
func withoutName(message string) string {
	return regexp.MustCompile(`^(".*"|the pointer) (is nil|points to)`).ReplaceAllString(message, "$2")
}

func textOf(content string) *source.Text {
	return &source.Text{Name: "p", FirstLine: 1, Content: content}
}

// An outcome is all that a user sees of a run.
type outcome struct{ output, message, rendered string }

func observe(t *testing.T, run func(*textio.Output) error) outcome {
	var out strings.Builder
	output := textio.NewOutput(&out)
	err := run(output)
	require.NoError(t, output.Flush())
	if err == nil {
		return outcome{output: out.String()}
	}
	errs := diag.From(err)
	require.NotEmpty(t, errs, "an error with no place: %v", err)
	return outcome{out.String(), errs[0].Message, errs.Render(style.Sheet{})}
}

func generate(t *testing.T, text *source.Text, style pcode.Style) *pcode.Program {
	entry, errs := eval.New(eval.Options{}).Declare(parser.Program(text))
	require.Empty(t, errs)
	return pcode.Generate(pcode.Unit{Globals: entry.Declared, Entry: entry, Style: style})
}

func TestEnginesAndListingsAgreeOnRandomPrograms(t *testing.T) {
	failures := 0
	for seed := *firstSeed; seed < *firstSeed+*programCount; seed++ {
		text, codeStyle, stores, fit := programFor(seed), pcode.Style(seed%2), seed%3 == 0, heap.Fit(seed%5)
		want := observe(t, func(output *textio.Output) error {
			var probes eval.Probes
			if stores {
				probes.Mode = engine.Stores
			}
			session := eval.Attach(&textio.Input{}, output, 0)
			require.NoError(t, session.SetFit(fit))
			return session.Run(t.Context(), parser.Program(text), probes)
		})
		onPMachine := func(program *pcode.Program) outcome {
			return observe(t, func(output *textio.Output) error {
				machine := pmachine.New(pmachine.Options{Output: output, Stores: stores, Heap: heap.New(fit)})
				machine.Load(program)
				return machine.Run(t.Context(), nil)
			})
		}
		program := generate(t, text, codeStyle)
		assert.Equal(t, want, onPMachine(program), "seed %d", seed)

		var listing strings.Builder
		lines, err := program.List(false)
		require.NoError(t, err)
		require.NoError(t, lines.Write(&listing, style.Sheet{}))
		readBack, err := pcode.Parse(t.Context(), textOf(listing.String()), nil)
		require.NoError(t, err, "seed %d", seed)
		got := onPMachine(readBack)
		got.rendered = want.rendered // its error points into the listing
		got.message, want.message = withoutName(got.message), withoutName(want.message)
		require.Equal(t, want, got, "seed %d, read back", seed)
		if want.message != "" {
			failures++
		}
	}
	t.Logf("%d of %d programs ended in an error", failures, *programCount)
	assert.Positive(t, failures)
}

// A state is all that a program could find in the machine.
type state struct {
	p, b, depth int
	halted      bool
	cells       []types.Value
	blocks      string // and events
}

// restores reports whether s is old again. A cell that was no string may have
// become one, if arithmetic made it the handle of a later string.
func (s state) restores(old state) bool {
	sameCell := func(now, then types.Value) bool {
		return now.Int == then.Int && (then.Text == "" || now.Text == then.Text)
	}
	return s.p == old.p && s.b == old.b && s.depth == old.depth && s.halted == old.halted && s.blocks == old.blocks && slices.EqualFunc(s.cells, old.cells, sameCell)
}

func snapshot(m *pmachine.Machine) state {
	h := m.Heap()
	s := state{m.P, m.B, m.Depth, m.Halted, make([]types.Value, m.T), fmt.Sprint(h.Cells[:h.Top], h.Headers[:h.Top], h.Holes(), m.Events(), m.Handling())}
	for address := range s.cells {
		s.cells[address] = types.Value{Int: m.Cell(address), Text: m.Text(m.Cell(address))}
	}
	return s
}

// assertBackRetraces takes up to steps instructions forwards, and then all of them back.
func assertBackRetraces(t *testing.T, program *pcode.Program, steps int) {
	input := &textio.Input{Lines: textOf("1 2 3\n").Lines()}
	m := pmachine.New(pmachine.Options{Input: input, Output: textio.NewOutput(io.Discard), MaxMemory: 1 << 20})
	m.Load(program)
	var states []state
	for len(states) < steps && !m.Halted {
		states = append(states, snapshot(m))
		m.Mark()
		if err := m.Run(t.Context(), func() bool { return true }); err != nil {
			require.True(t, snapshot(m).restores(states[len(states)-1]), "it failed and changed something: %v", err)
			break
		}
	}
	for i := len(states) - 1; i >= 0; i-- {
		require.True(t, m.Back())
		require.True(t, snapshot(m).restores(states[i]), "before step %d", i)
	}
	require.False(t, m.Back())
}

func TestBackRetracesRandomPrograms(t *testing.T) {
	for seed := range *programCount / 10 {
		assertBackRetraces(t, generate(t, programFor(seed), pcode.KIV), 500)
	}
}

func TestNonsenseNeverCrashesTheMachine(t *testing.T) {
	names := strings.Fields("LIT LIT LIT LOD STO OPR OPR CAL INT JMP JPC RET REA RED WRI ADR LDI STI IDX SEL DUP POP NXT SET RTV FLT FOP SOP CHA PUT NOA")
	random := rand.New(rand.NewPCG(1, 2))
	for range *programCount * 10 {
		lines := []string{fmt.Sprintf("INT 0 %d", random.IntN(12)), "LDS 0 'až'"}[random.IntN(2):]
		for len(lines) < 12 {
			line := fmt.Sprintf("%s %d %d", names[random.IntN(len(names))], random.IntN(5)/3, random.IntN(14)-2)
			if _, err := pcode.Parse(t.Context(), textOf(line+strings.Repeat("\nRET", 11)), nil); err == nil {
				lines = append(lines, line)
			}
		}
		program, err := pcode.Parse(t.Context(), textOf(strings.Join(lines, "\n")), nil)
		require.NoError(t, err)
		assertBackRetraces(t, program, 40)
	}
}

// The second kind of nonsense is a right listing with objects, a few of whose numbers are wrong.
func TestSpoiltListingsNeverCrashTheMachine(t *testing.T) {
	content, err := os.ReadFile("../testdata/objects.pcode")
	require.NoError(t, err)
	random, ran := rand.New(rand.NewPCG(3, 4)), 0
	numbers := regexp.MustCompile(` -?\d+`)
	for range *programCount * 2 {
		spoilt := numbers.ReplaceAllStringFunc(string(content), func(number string) string {
			if random.IntN(150) > 0 {
				return number
			}
			return fmt.Sprint(" ", random.IntN(7)-1)
		})
		if program, err := pcode.Parse(t.Context(), textOf(spoilt), nil); err == nil {
			assertBackRetraces(t, program, 200)
			ran++
		}
	}
	assert.Positive(t, ran)
}

func TestUnusedStringsAreFreed(t *testing.T) {
	program := generate(t, textOf(`var i; var kept := 'k' + 'ept', s := '';
		begin for i := 1 to 20000 do s := str(i) + '!'; ! kept, s end.`), pcode.KIV)
	assert.Equal(t, outcome{output: "kept20000!\n"}, observe(t, func(output *textio.Output) error {
		machine := pmachine.New(pmachine.Options{Output: output, MaxMemory: 1 << 14})
		machine.Load(program)
		return machine.Run(t.Context(), nil)
	}))
}
