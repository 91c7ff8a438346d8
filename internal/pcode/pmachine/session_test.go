package pmachine_test

import (
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"pl0i/eval"
	"pl0i/internal/pcode/pmachine"
	"pl0i/internal/runtime/textio"
	"pl0i/internal/text/diag"
	"pl0i/internal/text/style"
	"pl0i/parser"
)

// converse gives each entry to the engine or, where onPMachine says, to the
// P-machine. It returns what each printed, with its error.
func converse(t *testing.T, entries []string, onPMachine func(i int) bool) (answers []string) {
	var out strings.Builder
	input, output := &textio.Input{Lines: textOf(strings.Repeat("7\n", len(entries))).Lines()}, textio.NewOutput(&out)
	session := eval.Attach(input, output, 0)
	for i, text := range entries {
		entry, err := parser.Entry(t.Context(), textOf(text).Lines(), session.ParserOptions())
		require.NoError(t, err)
		var probes eval.Probes
		if onPMachine(i) {
			probes.PMachine = &pmachine.Options{Input: input, Output: output}
		}
		errs := diag.From(session.Run(t.Context(), entry, probes))
		require.NoError(t, output.Flush())
		require.True(t, len(errs) == 0 || errs[0].Kind == diag.Runtime, "%s: %v", text, errs)
		answers = append(answers, out.String()+errs.Render(style.Sheet{}))
		out.Reset()
	}
	return answers
}

func assertMachinesAgree(t *testing.T, entries []string) (answers []string) {
	want := converse(t, entries, func(int) bool { return false })
	for _, every := range []int{1, 2, 3} {
		for i, got := range converse(t, entries, func(i int) bool { return i%every == 0 }) {
			assert.Equal(t, want[i], got, "%s, with every entry of %d on the P-machine", entries[i], every)
		}
	}
	return want
}

func declarations() []string {
	return []string{
		"type shape = record case on: boolean of true: (n: integer; r: array[1..2] of integer; case deep: 0..1 of 0: (d: integer)); false: (s: string) end",
		"type node = record v: integer; far: array[1..40] of integer; f: shape; s: string end",
		"type TBox = class v: integer; f: shape; procedure put(var a; b); virtual; procedure tick(k); virtual; procedure never; virtual; abstract; destructor Destroy; override; end",
		"var p: ^node; o: TBox; g: shape",
		"procedure put(var a; b); a := b;",
		"procedure TBox.put(var a; b); a := b;",
		"procedure TBox.tick(k); ! 10 / k, now;",
		"destructor TBox.Destroy; if v = 1 then begin v := 0; self.Free end;",
		"procedure setUp; begin new(p); new(o); p^.f.on := true; o.f.on := true; g.on := false; g.on := true end;",
		"function frees; begin dispose(p); o.Free; return 1 end;",
		"function reuses; begin ! frees; new(p); new(o); return 1 end;",
		"function clears; begin p := nil; o := nil; return 1 end;",
		"function switches; begin p^.f.on := false; o.f.on := false; g.on := false; return 1 end;",
		"function deepens; begin p^.f.deep := 1; o.f.deep := 1; g.deep := 1; return 1 end;",
		"function both; return switches + frees + 7;",
		"function copy(k): shape; return g;",
		"procedure during(var a; how); if how = 0 then a := frees else a := switches;",
	}
}

// Each place is used in each way, while a call spoils it in each way.
func TestMachinesMakeTheSameChecksInTheSameOrder(t *testing.T) {
	entries := declarations()
	for _, spoiler := range []string{"1", "frees", "reuses", "clears", "switches", "deepens", "both"} {
		for _, place := range []string{"p^.v", "p^.far[40]", "p^.far[# * 9]", "p^.f.n", "p^.f.r[#]", "o.f.d", "g.n", "g.r[#]"} {
			uses := []string{"@ := 5", "! @", "? @", "@ += 2", "call put(@, 3)"}
			if !strings.Contains(place, "#") {
				uses = []string{"@ := #", "@ += #", "call put(@, #)", "o.put(@, #)", "! #, @", "begin ! #; call during(@, 0) end", "begin ! #; call during(@, 1) end"}
			}
			for _, use := range uses {
				entries = append(entries, strings.ReplaceAll(strings.ReplaceAll(use, "@", place), "#", spoiler))
			}
		}
		for _, use := range []string{
			"! copy(#).r[#]", "! copy(#).d", "p^.f := copy(#)", "p^.f.deep := #", "o.tick(# - 1)", "! #, o is TBox, o as TBox, o.ClassName", "begin ! #; o.never end",
			"post o.tick(#)", "post o.tick(0) after #", "post o.tick(1) after -#", "begin post o.tick(1); ! # end", "begin post o.never; ! #; runevents() end",
			"begin post o.Free; post o.Destroy; ! # end", "begin o.v := 1; ! #; o.Free end", "begin o.v := 1; ! #; post o.Free end", "begin ! #; dispose(p); o.Destroy end",
		} {
			entries = append(entries, strings.ReplaceAll(use, "#", spoiler))
		}
	}
	for i := len(declarations()); i < len(entries); i++ {
		entries[i] = fmt.Sprintf("begin call setUp; %s; ! p, o, g end", entries[i])
	}
	all := strings.Join(assertMachinesAgree(t, entries), "")
	for _, kind := range []string{"is nil", "already freed", "in use as a var parameter", "is not active", "is abstract", "outside the bounds", "posted at", "negative"} {
		assert.Contains(t, all, kind)
	}
}

func TestStringsAndObjectsPassBetweenTheMachines(t *testing.T) {
	entries := append(declarations(), "call setUp")
	for i := range 7 {
		entries = append(entries, fmt.Sprintf("begin p^.s := p^.s + 'ž%d'; g.on := not g.on end", i), "if not g.on then g.s := p^.s",
			"begin new(o); o.f.s := p^.s + '!'; post o.tick(5) after 3 end", "begin p^.s := 'lost'; dispose(p); p^.v := 1 end", "p")
	}
	answers := assertMachinesAgree(t, append(entries, "o", "g"))
	assert.Contains(t, answers[len(answers)-2], "s: 'ž0ž1ž2ž3ž4ž5ž6!'")
}

// A late "else" in the conversation depends on this.
func TestTheSessionLearnsThatNoBranchWasTaken(t *testing.T) {
	for text, want := range map[string]bool{
		"if 1 > 2 then ! 1": true, "if 1 < 2 then ! 1": false, "if 1 < 2 then if 1 > 2 then ! 1": true,
		"if 1 > 2 then ! 1 else if 1 > 2 then ! 2": true, "begin if 1 > 2 then ! 1 end": false,
	} {
		output := textio.NewOutput(io.Discard)
		session := eval.Attach(&textio.Input{}, output, 0)
		entry, err := parser.Entry(t.Context(), textOf(text).Lines(), parser.Options{})
		require.NoError(t, err)
		require.NoError(t, session.Run(t.Context(), entry, eval.Probes{PMachine: &pmachine.Options{Output: output}}))
		assert.Equal(t, want, session.TookNoBranch(), text)
	}
}
