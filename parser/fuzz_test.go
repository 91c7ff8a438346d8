package parser_test

import (
	"io"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"

	"pl0i/internal/ast"
	"pl0i/internal/text/source"
	"pl0i/parser"
)

// FuzzParser reads any text as a program, as piped entries and as typed ones.
// Each reading must end, and place its errors inside the text.
func FuzzParser(f *testing.F) {
	for _, seed := range []string{
		"const k = 1; var a, b[3]; procedure p; begin a := -k * (2 + b[0]) end; call p.",
		"type r = record x: array[1..2] of real end;\nfunction f(var v: r; n): real; forward;",
		"if odd x then ! 1\nelse write(x:3:1, 'a') fi\nfor i := 1 to 2 do repeat i++ until true",
		"case x of 1, 2..3: break; else return 1 end\n:vars\nbegin\n",
		"begin x = (1 + ; whiel x && y { z } end end until ] elif 3 4.",
		"begin\nelse := 1\nend; begin while (x) { x := 1; }\ny := 2 end.",
		"type c = (a, b); l = ^n; n = record case k: c of a: (x: 0..9); b: () end; const z: n = (k: a; x: (1));",
		"type T = class; T = class(U) private x: real; constructor Create(int n); virtual; end;\nconstructor T.Create; inherited;",
		"operator + (a, b: v) z: v; overload; begin post (p^ as T).m(1) after 2; o.m; ! o is T end.",
		"var var; procedure ; for (i := 0; i < 1; i++) x.y.[ (* ",
	} {
		f.Add(seed)
	}
	examples, err := filepath.Glob("../examples/*.pl0")
	require.NoError(f, err)
	for _, path := range examples {
		content, err := os.ReadFile(path)
		require.NoError(f, err)
		f.Add(string(content))
	}
	f.Fuzz(func(t *testing.T, content string) {
		placed := func(entry *ast.Entry) {
			for _, d := range append(entry.Errors, entry.Warnings...) {
				require.True(t, 0 <= d.Span.Start && d.Span.Start <= d.Span.End && d.Span.End <= len(d.Source.Content), "%s at %v", d.Message, d.Span)
			}
		}
		placed(parser.Program(text(content)))
		for _, options := range []parser.Options{{Steps: true}, {Typing: true}} {
			for lines := text(content).Lines(); ; {
				entry, err := parser.Entry(t.Context(), lines, options)
				if err == io.EOF {
					break
				}
				require.NoError(t, err)
				placed(entry)
				options.Section = entry.Section
			}
		}
	})
}

func text(content string) *source.Text {
	return &source.Text{Name: "test", FirstLine: 1, Content: content}
}
