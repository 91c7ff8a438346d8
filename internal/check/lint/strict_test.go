package lint

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"pl0i/internal/text/source"
)

// Each program marks its departures with a "§" before them.
func TestStrictNamesEachDepartureAtItsPlace(t *testing.T) {
	for _, marked := range []string{
		"const a = 1, b = 2; var x, mod, else; procedure p; procedure q; call p; call q; begin ; x := -a * (+b); if x ≠ -1 then end.",
		"var fi, skip; begin if odd (fi) then skip := fi; ! (fi + 1) * 2 end.",
		"§program p; .",
		"§{ one\n\ntwo } §(* three *) §// four\n§(*)\n*) §{}\n.",
		"var §a_b, §čas; a_b := čas.",
		"const a §:= 1; §b = §-1, c = §a; .",
		"var a; §b; §var c; §const d = 1; procedure p; ; §var e; .",
		"§int a; .",
		"type §t = integer; var a: §real; §var b§[3], c §:= 1, r: §record x: t end; begin b§[0] := r.§x end.",
		"procedure p; §forward; procedure p; ; procedure q§(a); ; begin call q§(1); §q(2); call p§() end.",
		"§function f; §return 1; ! §f().",
		"procedure p; call §q; procedure q; ; call p.",
		"var x; begin x §+= 1; x§++; §skip; x := x §mod 2 §% 3 §div 4 §× §-1 + §+1 end.",
		"var x; begin if x §== 1 then x := 1; §else x := 2 §fi; if x §<> 1 then §else; if §(x §!= 1) then end.",
		"var x; begin if x = 1 then if x = 2 then x := 3 §fi; while §not (x < 1) §and (x > 2 §or odd x) do §break end.",
		"var x; begin §repeat until x = 0; §for x := 1 to 2 do §continue; §case x of 1: §skip else §skip end end.",
		"var x, y; begin §read(x); ? x, §y; ? §(x); §write(x, y); ! x§, y; ! x:§3; §print x end.",
		"begin ! §1.5; ! §'a'; ! 1 §< 2; ! §odd 1; ! §maxint; ! §abs(1); if §true then end.",
		"var x\n§:vars\n",
	} {
		text := &source.Text{Name: "p", FirstLine: 1, Content: strings.ReplaceAll(marked, "§", "")}
		found, err := File(t.Context(), text, Options{Strict: true})
		require.NoError(t, err)
		got := text.Content
		for i := len(found) - 1; i >= 0; i-- {
			if d := found[i]; !d.Warning {
				assert.Contains(t, d.Message, "Wirth's PL/0", marked)
				at := d.Span.Start + len(strings.Join(strings.SplitAfter(text.Content, "\n")[:d.Source.FirstLine-1], ""))
				got = got[:at] + "§" + got[at:]
			}
		}
		assert.Equal(t, marked, got)
	}
}

func FuzzFile(f *testing.F) {
	f.Add("var a[3]; procedure p(x); if x then else fi; begin a[1]++; write(1:2) end.", true)
	f.Add("var x\n:trace x +\n1\n:drop x\n:undo\nX", false)
	f.Fuzz(func(t *testing.T, content string, strict bool) {
		if strings.Contains(strings.ToLower(content), ":l") {
			t.Skip("it could load any file")
		}
		found, _ := File(t.Context(), &source.Text{Name: "p", FirstLine: 1, Content: content}, Options{Strict: strict})
		for _, d := range found {
			assert.LessOrEqual(t, d.Span.Start, len(d.Source.Content))
		}
	})
}
