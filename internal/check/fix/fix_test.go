package fix_test

import (
	"context"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"pl0i/internal/check/fix"
	"pl0i/internal/check/lint"
	"pl0i/internal/text/diag"
	"pl0i/internal/text/source"
	"pl0i/internal/text/style"
	"pl0i/parser"
)

// A slip is a wrong text and what its fix must make of it. A "|" is a line break.
type slip struct{ written, meant string }

func (s slip) assertMended(t *testing.T, before, after string) {
	whole := func(text string) string { return before + strings.ReplaceAll(text, "|", "\n") + after }
	if errs := errorsOf(t, whole(s.written)); assert.Len(t, errs, 1, s.written) {
		mended, left := apply(t, whole(s.written), errs[0])
		assert.Equal(t, whole(s.meant), mended)
		assert.Empty(t, left, s.written)
	}
}

func TestStatementsAreMendedAsTheyWereMeant(t *testing.T) {
	const declarations = `type node = record v: integer end; T = class end;
var x, y, a[3], mytotal; s: string; r: real; l: ^node; o: T;
function f(m, n); return m + n;
procedure p; x := 1;
procedure q(n); ! n;
`
	for _, s := range []slip{
		{"writeln(Hello world)", "writeln('Hello world')"},
		{"write(The sum is, x)", "write('The sum is', x)"},
		{"s := hello", "s := 'hello'"},
		{"writeln('It's fine')", "writeln('It''s fine')"},
		{"writeln('the dogs' bowl')", "writeln('the dogs'' bowl')"},
		{"writeln('abc)", "writeln('abc')"},
		{"writeln(“hi”)", "writeln('hi')"},
		{"a.1 := 3", "a[1] := 3"},
		{"a(1) := 3", "a[1] := 3"},
		{"x := f[1, 2]", "x := f(1, 2)"},
		{"x := f(1 2)", "x := f(1, 2)"},
		{"r := sqrt 4", "r := sqrt(4)"},
		{"call q 5", "call q(5)"},
		{"p", "call p"},
		{"writln", "writeln"},
		{"x := my total", "x := mytotal"},
		{"x : = 3", "x := 3"},
		{"x =: 3", "x := 3"},
		{"x ;= 3", "x := 3"},
		{"x <- 3", "x := 3"},
		{"x: 3", "x := 3"},
		{"++x", "x++"},
		{"for (x = 0; x <= 3; x++) ! x", "for x := 0 to 3 do ! x"},
		{"for x in range(5): ! x", "for x := 0 to 5 - 1 do ! x"},
		{"for x in 1..5 do ! x", "for x := 1 to 5 do ! x"},
		{"for x := 5 down to 1 do ! x", "for x := 5 downto 1 do ! x"},
		{"while x < 3: x++", "while x < 3 do x++"},
		{"while x # y x++", "while x # y do x++"},
		{"if (x > 0) { ! x } else { ! y }", "if (x > 0) then begin ! x end else begin ! y end"},
		{"if x > 0 do ! x", "if x > 0 then ! x"},
		{"if x > 0; then ! x", "if x > 0 then ! x"},
		{"if x > 0 then ! 1 else x < 0 then ! 2", "if x > 0 then ! 1 else if x < 0 then ! 2"},
		{"if x > 0 then ! 1 elif x < 0 then ! 2", "if x > 0 then ! 1 else if x < 0 then ! 2"},
		{"if x > 0 then begin ! 1 else ! 2", "if x > 0 then begin ! 1 end else ! 2"},
		{"if x > 0 then ! 1 endif", "if x > 0 then ! 1"},
		{"if 1 < x < 5 then ! x", "if 1 < x and x < 5 then ! x"},
		{"if x > 0 && y > 0 then ! x", "if x > 0 and y > 0 then ! x"},
		{"if !(x > 0) then ! x", "if not (x > 0) then ! x"},
		{"do x++ while x < 3", "repeat x++ until not (x < 3)"},
		{"repeat x++ while x < 3", "repeat x++ until not (x < 3)"},
		{"x := 1; -- set it", "x := 1; // set it"},
		{"x := 2y", "x := 2 * y"},
		{"x := 2(y + 1)", "x := 2 * (y + 1)"},
		{"x := y ^ 2", "x := sqr(y)"},
		{"r := 1,5", "r := 1.5"},
		{"x := (y + 1 * 2", "x := (y + 1) * 2"},
		{"x := 2 * y + 1)", "x := 2 * (y + 1)"},
		{"x := a[1", "x := a[1]"},
		{"x := input()", "read(x)"},
		{`printf("%d\n", x)`, "writeln(x)"},
		{"print x y", "print x, y"},
		{"case x of 1: ! 1 2: ! 2 end", "case x of 1: ! 1; 2: ! 2 end"},
		{"l.v := 1", "l^.v := 1"},
		{"l->v := 1", "l^.v := 1"},
		{"l := new(node)", "new(l)"},
		{"o := new T", "o := T.Create"},
		{"o := T.Craete", "o := T.Create"},
		{"post p in 5", "post p after 5"},
	} {
		s.assertMended(t, declarations+"begin\n  ", "\nend.")
	}
}

func TestProgramsAreMendedAsTheyWereMeant(t *testing.T) {
	for _, s := range []slip{
		{"var my-total;|! my-total.", "var my_total;|! my_total."},
		{"var cuont;|begin count := 1; ! count end.", "var count;|begin count := 1; ! count end."},
		{"var x;|begin|  z := 5;|  ! x, z|end.", "var x;|var z;|begin|  z := 5;|  ! x, z|end."},
		{"var x;|  x := 1;|  ! x.", "var x;|begin|  x := 1;|  ! x|end."},
		{"var x; { a count|begin|  x := 1; { one }|  ! x|end.", "var x; { a count }|begin|  x := 1; { one }|  ! x|end."},
		{"var x; (* a count|! x.", "var x; (* a count *)|! x."},
		{"procedure p;|  ! 1;|  ! 2;|call p.", "procedure p;|begin|  ! 1;|  ! 2;|end;|call p."},
		{"var x;|p;|begin|  ! x|end;|call p.", "var x;|procedure p;|begin|  ! x|end;|call p."},
		{"begin|  if true then|    ! 1;|    ! 2|  else ! 3|end.", "begin|  if true then|  begin|    ! 1;|    ! 2|  end|  else ! 3|end."},
		{"float r = 1.5;|! r.", "var r: real := 1.5;|! r."},
		{"const n 5;|! n.", "const n = 5;|! n."},
		{"var a: array[1-5] of integer;|! a.", "var a: array[1..5] of integer;|! a."},
		{"var p: *integer;|! p.", "var p: ^integer;|! p."},
		{"type c = {red, green};|! red.", "type c = (red, green);|! red."},
		{"const a: array[1..2] of integer = [1, 2];|! a.", "const a: array[1..2] of integer = (1, 2);|! a."},
		{"type T = class|  private:|  x: real;|end;|! T.Create.", "type T = class|  private|  x: real;|end;|! T.Create."},
		{"type T = class procedure m; virtaul; abstract; end;|! T.Create.", "type T = class procedure m; virtual; abstract; end;|! T.Create."},
		{"type T = class|  procedure m;|procedure T.m; ! 1;|T.Create.m.", "type T = class|  procedure m;|end;|procedure T.m; ! 1;|T.Create.m."},
		{"type r = record case k: boolean of true: a: real end;|.", "type r = record case k: boolean of true: (a: real) end;|."},
	} {
		s.assertMended(t, "", "")
	}
}

// offer tries fixes on the syntax alone, and counts the bytes that it parses for that.
func offer(ctx context.Context, content string) (errs diag.List, parsed int) {
	text := &source.Text{FirstLine: 1, Content: content}
	return fix.Offer(ctx, text, parser.Program(text).Errors, func(_ context.Context, mended *source.Text) diag.List {
		parsed += len(mended.Content)
		return parser.Program(mended).Errors
	}), parsed
}

func TestTrialsAreBoundedAndARightProgramHasNone(t *testing.T) {
	_, parsed := offer(t.Context(), "begin x := 1 end.")
	assert.Zero(t, parsed)

	hopeless := "begin\n" + strings.Repeat("x := * / a b;\n", 10) + "{" + strings.Repeat(" ", 500_000) + "}end."
	errs, parsed := offer(t.Context(), hopeless)
	require.NotEmpty(t, errs)
	assert.Positive(t, parsed)
	assert.Less(t, parsed, 5<<20)
}

func TestNothingIsOfferedOnceTheContextEnds(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	errs, _ := offer(ctx, "begin x = 1 end.")
	require.Len(t, errs, 1)
	assert.Nil(t, errs[0].Fix)
}

// FuzzFix asserts that any fix lies in its text, changes it, and can be shown.
func FuzzFix(f *testing.F) {
	for _, seed := range []string{
		"var x;\nbegin\n  x = 1\n  whiel x < 3 { x++; }\n  writeln('it's', hello world\nend.",
		"type T = class\n  private:\n  procedure m; virtaul\nprocedure T::m; do p->v := 1 while (x);\n:vars\nx := (1",
		"procedure p;\n  ! 1; { a\n  ! 2; { b }\nfor (i = 0; i < 3; i++) call p 5 # od",
	} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, content string) {
		if len(content) > 300 || strings.Contains(content, ":l") || strings.Contains(content, ":L") { // ":load" reads files
			t.Skip()
		}
		found, err := lint.File(t.Context(), &source.Text{Name: "p.pl0", FirstLine: 1, Content: content}, lint.Options{})
		if err != nil {
			t.Skip()
		}
		for _, d := range found {
			if d.Fix != nil {
				assert.Contains(t, d.Render(style.Sheet{}), "try this:")
				assert.NotEqual(t, content, diag.Apply(content, d.Fix))
			}
		}
	})
}
