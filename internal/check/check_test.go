package check_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"pl0i/eval"
	"pl0i/internal/check"
	"pl0i/internal/text/source"
	"pl0i/internal/typed"
	"pl0i/parser"
)

const declarations = `const k = 1; type point = record u, v: real end;
	var x, a[3]; r: real; s: string; b: boolean; pt: point;
	function f(n); return n; procedure p; var hidden; ; procedure bump(var n); n++;
`

func run(t *testing.T, program string) (output string, err error) {
	var out strings.Builder
	err = eval.New(eval.Options{Output: &out, Input: strings.NewReader("3 4\n5\n")}).Eval(t.Context(), program)
	return strings.Join(strings.Fields(out.String()), " "), err
}

func TestEachMistakeGetsOneErrorThatTeaches(t *testing.T) {
	for _, c := range []struct{ written, blamed, says string }{
		{"k := 2", "k", "declare it with var"},
		{"p := 2", "p", "cannot assign to procedure"},
		{"f := 2", "f", "only inside that function"},
		{"x + 1 := 2", "x + 1", "only a variable"},
		{"s[1] := 'a'", "s[1]", "cannot be changed"},
		{"call x", "x", "cannot call variable"},
		{"x := a(1)", "a", "square brackets"},
		{"x := p + 1", "p", "has no value"},
		{"x := point", "point", "is a type"},
		{"x := f(1, 2)", "f(1, 2)", "takes 1 argument, not 2"},
		{"x := f(s)", "s", "needs an integer, not a string"},
		{"bump(k)", "k", "needs a variable"},
		{"bump((x))", "(x)", "needs a variable"},
		{"bump(r)", "r", "not a real"},
		{"abs(x)", "abs(x)", "is not used"},
		{"r := sqrt(s)", "sqrt(s)", "cannot take a string"},

		{"x := r", "r", "trunc(r)"},
		{"x := '1'", "'1'", "no quotes"},
		{"s := s + 1", "+", "str(1)"},
		{"if x then skip", "x", "x <> 0"},
		{"b := 0 < x < 5", "<", "do not chain"},
		{"b := x = 1 or 2", "or", "x = 1 or x = 2"},
		{"b := a = a", "=", "one by one"},
		{"x := r mod 2", "mod", "trunc(r)"},
		{"x := a[1, 2]", "2", "one index too many"},
		{"x := a[r]", "r", "an index must be an integer"},
		{"x := a.length", "a", "length(a)"},
		{"r := pt.name", "name", "its fields are u, v"},
		{"for r := 1 to 2 do skip", "r", "must be an integer"},
		{"case x of 1..3: skip; 2: skip end", "2", "has an arm already"},
		{"case x of x: skip end", "x", "not a constant"},
		{"break", "break", "not inside a loop"},
		{"return 1", "1", "only a function"},
		{"? a", "a", "one by one"},
		{"? 'age', x", "'age'", "print the prompt first"},

		{"begin nobody := 1; ! nobody + nobody end", "nobody", `"var nobody"`},
		{"call bupm(x)", "bupm", `did you mean "bump"`},
		{"! hidden", "hidden", "a block around both"},
		{"x := len(s)", "len", `write "length"`},
		{"x := read()", "read", "reading is a statement"},
		{"call write", "write", "is not declared"},
		{"procedure q; ! late; var late; skip", "late", "move that declaration up"},
		{"procedure g; result := 1; skip", "result", "only a function has a result"},
		{"var Ab, aB; ! ab", "ab", "could be"},
		{"var x; skip", "x", "declared twice"},
		{"var v: float; v := v + 1", "float", `the type is "real"`},
		{"var v: k; skip", "k", "not a type"},
		{"var v[0]; v[1] := 1", "0", "at least one element"},
		{"var v: array[2..1] of real; skip", "2..1", "is empty"},
		{"var v: array[1..maxint] of real; skip", "array[1..maxint] of real", "too large"},
		{"const c = 1 / (k - 1); ! c", "1 / (k - 1)", "division by zero"},
		{"const c = maxint + 1; ! c", "maxint + 1", "overflow"},
		{"procedure q; forward; call q", "q", "never given a body"},
		{"procedure q(m); forward; procedure q(m: real); ; skip", "procedure q(m: real)", "differs"},
	} {
		_, err := run(t, declarations+c.written+" .")
		if all := eval.Diagnostics(err); assert.Len(t, all, 1, c.written) {
			assert.Equal(t, c.blamed, c.written[all[0].Column-1:all[0].EndColumn-1], c.written)
			assert.Contains(t, all[0].Message+" "+all[0].Hint, c.says, c.written)
		}
	}
}

func TestWhatANameMeans(t *testing.T) {
	for name, c := range map[string]struct{ program, prints string }{
		"scope is static": {
			"var x := 1; procedure show; ! x; procedure p; var x := 2; call show; call p.", "1"},
		"a later local does not hide a global": {
			"var x := 1; procedure p; procedure q; ! x; var x := 2; call q; call p.", "1"},
		"an exact spelling beats a nearer one": {
			"var n := 1; procedure p; var N := 2; ! n, N; call P.", "1 2"},
		"a call may name a later procedure": {
			"procedure p; call q; procedure q; ! 1; call p.", "1"},
		"one in sight beats a later one": {
			"procedure q; ! 1; procedure p; procedure r; call q; procedure q; ! 2; call r; call p.", "1"},
		"a declaration hides a built-in": {
			"function abs(n); return 7; var max := 2; ! abs(-1), max.", "7 2"},
		"a variable may be called as its type is": {
			"var real := 1; other: real; ! real, other.", "1 0.0"},
		"a nested procedure may set the result": {
			"function f; procedure set; f := 4; call set; ! f.", "4"},
		"input and output may be called": {
			"var x, y; begin call read(x); call readln; call ReadLn(y); call write(x); call writeln(y) end.", "3 5"},
		"unless such a procedure is declared": {
			"procedure p; call write(1); procedure write(n); ! n + 1; call p.", "2"},
		"types of one structure are the same": {
			"type row = array[0..1] of integer; var a: row; var b[2]; begin b[1] := 5; a := b; ! a end.", "[0, 5]"},
	} {
		output, err := run(t, c.program)
		assert.NoError(t, err, name)
		assert.Equal(t, c.prints, output, name)
	}
}

func TestAConstantHasTheValueThatRunningGives(t *testing.T) {
	for _, expression := range []string{
		"-7 / 2", "(-7) mod 2", "7 div (-2)", "1 + 2.5 * 2", "-(0.0)", "1e308 * 10", "odd (-3)", "not (1 < 2)", "2 >= 2.0",
		"false and 1 / 0 = 0", "true or 1 / 0 = 0", "'ab' + 'c' < 'b'", "'žluť'[4]", "max(1, 2.5)", "round(-2.5)", "length(str(pi))",
	} {
		output, err := run(t, "const c = "+expression+"; begin ! c; ! "+expression+" end.")
		require.NoError(t, err, expression)
		folded, computed, _ := strings.Cut(output, " ")
		assert.Equal(t, computed, folded, expression)
	}
}

func numbered(format string, count int) string {
	var all strings.Builder
	for i := range count {
		fmt.Fprintf(&all, format, i, i+1)
	}
	return all.String()
}

func TestEachLimitIsNamed(t *testing.T) {
	for limit, program := range map[string]string{
		"256 in one block":   numbered("procedure p(a: %d..%d); overload; ;", 257),
		"too many fields":    "type T = class " + numbered("f%d_%d: real;", 1001) + "end;",
		"too many methods":   "type T = class " + numbered("procedure m%d_%d; virtual; abstract;", 1001) + "end;",
		"many ancestors":     "type T0 = class end;" + numbered("T%[2]d = class(T%[1]d) end;", 1000),
		"too many labels":    "type r = record case t: integer of " + numbered("%[1]d: ();", 1001) + "end;",
		"64 MiB of text":     "const s = '" + strings.Repeat("a", 1<<20) + "';" + numbered("c%d = s[%d];", 65),
		"operators in a row": "type v = record n: real end; var x: v; operator + (a, b: v): v; return a; x := x" + strings.Repeat("+x", 10_001),
	} {
		_, err := run(t, program+" .")
		if all := eval.Diagnostics(err); assert.Len(t, all, 1, limit) {
			assert.Contains(t, all[0].Message+" "+all[0].Hint, limit)
		}
	}
}

// Written out, each of these types has 2³⁶ fields.
func TestATypeThatDoublesAtEachLevelIsComparedAndNamed(t *testing.T) {
	nested := strings.Repeat("record a, b: ", 36) + "real" + strings.Repeat(" end", 36)
	_, err := run(t, "procedure p(var x: "+nested+"; var y: "+nested+"); begin x := y; x := 1 end; .")
	if all := eval.Diagnostics(err); assert.Len(t, all, 1) {
		assert.Contains(t, all[0].Message, "cannot store an integer")
	}
}

func TestAMistakeIsOfferedItsCure(t *testing.T) {
	const objects = "type colour = (red, green); A = class end; B = class(A) n: integer end; var c: colour; l: ^point; o: A;\n"
	for written, mended := range map[string]string{
		"a(1) := 2":         "a[1] := 2",
		"x := f[1]":         "x := f(1)",
		"x := len(s)":       "x := length(s)",
		"x := s.length":     "x := length(s)",
		"x := x(x + 1)":     "x := x * (x + 1)",
		"x := '12'":         "x := 12",
		"s := s + x":        "s := s + str(x)",
		"dec(x, k + 1)":     "x := x - (k + 1)",
		"b := 0 < x < 5":    "b := 0 < x and x < 5",
		"b := x = 1 or 2":   "b := x = 1 or x = 2",
		"c := 'red'":        "c := red",
		"l.u := 1":          "l^.u := 1",
		"l^ := nil":         "l := nil",
		"l := 0":            "l := nil",
		"if l then skip":    "if l <> nil then skip",
		"o := B":            "o := B.Create",
		"o.n := 1":          "(o as B).n := 1",
		"dispose(o)":        "o.Free",
		"begin o^.Free end": "begin o.Free end",
	} {
		_, err := run(t, declarations+objects+written+" .")
		all := eval.Diagnostics(err)
		require.Len(t, all, 1, written)
		line := written
		for _, edit := range slices.Backward(all[0].Fix) {
			line = line[:edit.Column-1] + edit.Text + line[edit.EndColumn-1:]
		}
		assert.Equal(t, mended, line)
	}
}

func TestWhatTheNextLineCanPutRightIsNoMistakeYet(t *testing.T) {
	for _, typedSoFar := range []string{
		"type T = class destructor Destroy;",
		"type T = class procedure m; procedure m(n);",
		"procedure p; procedure q; new(4);",
		"procedure p; type link = ^node;",
	} {
		session := eval.New(eval.Options{})
		options := session.ParserOptions()
		options.Typing = true
		entry, err := parser.Entry(t.Context(), (&source.Text{Content: typedSoFar}).Lines(), options)
		require.NoError(t, err)
		require.True(t, entry.Unfinished, typedSoFar)
		assert.NoError(t, session.Preview(entry, check.Options{}, func(*typed.Entry) error { return nil }), typedSoFar)
	}
}
