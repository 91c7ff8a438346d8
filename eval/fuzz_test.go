package eval_test

import (
	"context"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"pl0i/eval"
)

// FuzzSession gives a session any texts, which blank lines divide. Each must
// run or be refused with a diagnostic, and leave a session that still works.
func FuzzSession(f *testing.F) {
	for _, seed := range []string{
		"const k = 3; var n, f; procedure p; if n > 1 then begin f := f * n; n := n - 1; call p end;\nbegin n := k; f := 1; call p; ! f end.",
		"var x\n\nprocedure a; x := x + 1;\n\nprocedure b; call a;\n\nconst x = 1\n\nvar x := 2.5\n\ncall b; x",
		"type r = record s: string; v: array[1..2, 0..1] of real end\nvar a, b: r\n\na.s := 'é' + str(1); a.v[2, 1] := 1 / 3.0; b := a; b\n\nb.v[3, 0]",
		"function f(var n; s: string): string; begin n++; if n > 3 then return s; f := f(n, s + s[1]) end;\n\nvar i; writeln(f(i, 'a'):9, 2.5:6:2)",
		"var i, z[4]\nfor i := 3 downto 0 do case i of 0: break; 1..2: continue; else z[i] += i mod 2 end\nrepeat ? i until eof or not odd i",
		"procedure p; forward;\n\ncall p\n\nprocedure p; var a[99]; procedure q; call p; call q;\n\ncall p\n\nwhile true do",
		"var s: string; readln(s); while true do s := s + s\n\n-maxint - 2\n\nsqrt(-1)\n\nround(min(1e30, exp(99)))\n\nchr(ord('a') div 0)",
		"var s\nbegin s = (1 + ; whiel s && y end\n\nwhile true do s := 1",
		objectOpening + "\n\nnew(p); o := B.Create; post o.m(1) after 2\n\n" + strings.Join(objectEntries[:12], "\n\n"),
		"type e = (a, b); r = record case k: e of a: (n: 0..9); b: (s: string) end\nconst c: array[e] of r = ((k: a; n: 1), (k: b; s: 'x'))\n\nvar v := c[b]; v.k := pred(v.k); v.n += 9; v\n\n_.n",
		"type T = class n: integer; constructor Create(k); destructor Destroy; override; function f: T; virtual; end\n\nconstructor T.Create(k); begin inherited; n := k end;\n\nfunction T.f: T; result := self;\n\nvar o := T.Create(1); (o.f as T).n++; o\n\no.Free; o is T",
		"type v = record x: real end\noperator + (a, b: v) z: v; z.x := a.x + b.x;\noperator := (r: real): v; result.x := r;\n\nvar p: ^v; new(p); p^ += 1; dispose(p); p^ + 2",
	} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, texts string) {
		session := eval.New(eval.Options{Input: strings.NewReader("1 2\nthree\n4.5\n"), MaxMemory: 1 << 20})
		for text := range strings.SplitSeq(texts, "\n\n") {
			ctx, cancel := context.WithTimeout(t.Context(), 20*time.Millisecond)
			err := session.Eval(ctx, text)
			if err != nil && ctx.Err() == nil && !strings.HasPrefix(err.Error(), "cannot read") {
				require.NotEmpty(t, eval.Diagnostics(err), "%v", err)
			}
			cancel()
		}
		require.NoError(t, session.Eval(t.Context(), "6 * 7"))
	})
}
