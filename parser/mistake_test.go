package parser_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"pl0i/eval"
	"pl0i/internal/text/diag"
	"pl0i/parser"
)

// A lesson is a wrong text with its fault between « and », and a piece of the
// message or hint that it must get.
type lesson struct{ written, says string }

const declarations = "const k = 1; var x, y, a[3];\nfunction f(m, n); return m;\nprocedure p; x := k;\n"

func (l lesson) among(before, after string) string {
	return declarations + before + linesOf(l.written) + after
}

func unmarked(marked string) string { return strings.NewReplacer("«", "", "»", "").Replace(marked) }

func (l lesson) assertTaught(t *testing.T, marked string, all diag.List) {
	if assert.Len(t, all, 1, l.written) {
		d := all[0]
		content := d.Source.Content
		assert.Equal(t, marked, content[:d.Span.Start]+"«"+d.Source.Slice(d.Span)+"»"+content[d.Span.End:])
		assert.Contains(t, d.Message+" "+d.Hint, l.says, l.written)
	}
}

func TestMistakesInStatements(t *testing.T) {
	empty := eval.New(eval.Options{})
	for _, l := range []lesson{
		// Those that Wirth's compiler numbers.
		{"x «=» 1", `write ":="`},
		{"x «:» = 1", "one sign"},
		{"if x > 0 «y» := 1", `expected "then"`},
		{"while x > 0«»|  x := 0", `missing "do"`},
		{"x := 1«»|  y := 2", `missing ";"`},
		{"skip«»|  y := 2", `missing ";"`},
		{"x := (1 + 2«;» y := 1", `expected ")"`},
		{"x := 1 + 2«)»", "closes nothing"},
		{"x := 1 + «*» 2", "two operators"},
		{"call «3»", "a procedure's name"},
		{"«f»", `needs its arguments`},
		{"«p»", `write "call p"`},
		{"if x «:=» 1 then y := 1", `to compare, write "="`},
		{"if x «]» 1 then y := 1", "1976"},
		{"«var» z", `above "begin"`},
		{"if x > 0 then y := 1; x := 2 «else» y := 2", `has no "if"`},
		// Slips of the fingers.
		{"«wihle» x > 0 do x := 0", `did you mean "while"`},
		{"if x > 0 «than» y := 1", `did you mean "then"`},
		{"if x > 0 then y := 1 «esle» y := 2", `did you mean "else"`},
		{"«callp»", `"call p"`},
		{"if x < «=» 1 then y := 1", `"<=" is one sign`},
		{"if x «odd» then y := 1", `"odd x"`},
		{"x := 1«,»5", `"1.5"`},
		{"x := 2«(»y + 1)", `needs its "*"`},
		{"write(x «y»)", `expected "," or ")"`},
		{"! 1 «f»(1, 2),|  f(3, 4),|  f(5, 6)", `separated by ","`},
		// C.
		{"if x > 0 «&&» y > 0 then x := 1", `write "and"`},
		{"if «!»(x > 0) then x := 1", `write "not"`},
		{"while (x > 0) «{» x := 0; }|  y := 1", "begin … end"},
		{"for «(»x := 0; x < 3; x++) ! x", "no parentheses"},
		{"«do» x++ while x < 3", "repeat"},
		{"x := y++«;» x := 1", "have no value"},
		{"x := y > 0 «?» 1 : 2", "if … then"},
		{"read(«&»x)", "no address"},
		{"case x of 1: y := 1; «default»: y := 2 end", `write "else"`},
		// Python.
		{"if x > 0«:» y := 1", `expected "then"`},
		{"if x > 0 then y := 1 «elif» x < 0 then y := 2", `"else if"`},
		{"for x «in» range(3): ! x", "for i := 1 to 10"},
		{"x«,» y := y, x", "one variable at a time"},
		{"x := 2 «**» 3", "no power operator"},
		{"a := «[»1, 2, 3]", "one by one"},
		{"«pass»", `write "skip"`},
		// Pascal, Ada and Basic.
		{"if x > 0 then y := 1 «end if»", "no closing word"},
		{"while x > 0 do|    x := 0;|  «end while»", "no closing word"},
		{"for x := 1 to 9 «step» 2 do ! x", "counts in ones"},
		{"x := x «xor» 1", "a # b"},
		{"«goto» 10", "use a loop"},
		// A lost word is found by the indentation.
		{"while x > 0 do begin|    x := 0;|  «y» := 1", `missing "end"`},
		{"while x > 0 do|    «x» := 0;|    y := 1|  end", `missing "begin"`},
	} {
		marked := l.among("begin\n  ", ";\n  ! x\nend.")
		l.assertTaught(t, marked, mistakes(empty, text(unmarked(marked))))
	}
}

func TestMistakesInDeclarations(t *testing.T) {
	empty := eval.New(eval.Options{})
	for _, l := range []lesson{
		{"var z «w»;", `expected "," or ";"`},
		{"var z«»", `missing ";"`},
		{"var «begin»;", "reserved word"},
		{"var z «real»;", `":" comes before the type`},
		{"var my«-»name;", "only letters"},
		{"var z[2]«[»3];", "array[1..2, 1..3]"},
		{"var z: array[1 «10»] of real;", "array[1..10]"},
		{"var z: «10»;", "a type is"},
		{"«float» z;", `"var z: real"`},
		{"const z «1»;", "const max = 10"},
		{"«cosnt» z = 1;", `did you mean "const"`},
		{"procedure q«»|begin end;", `missing ";"`},
		{"procedure q(«float» m); ! m;", `"m: real"`},
		{"procedure q(m: real«,» n: real); ! m;", `after a type comes ";"`},
		{"procedure q«:» real; ;", `write "function"`},
		{"procedure q; begin end «q»;", "not repeated"},
		{"procedure q() «{» x := 1; }", "begin … end"},
		{"«def» q(n): ! n;", `write "procedure"`},
		{"function g(n) «string»; return 'a';", `expected ";"`},
	} {
		marked := l.among("", "\nbegin\n  x := 0;\n  ! x\nend.")
		l.assertTaught(t, marked, mistakes(empty, text(unmarked(marked))))
	}
}

func TestRightTextThatIsProbablyNotMeantGetsAWarning(t *testing.T) {
	for _, l := range []lesson{
		{"begin while x > 0 do«;» x := 0 end", "nothing to run"},
		{"if x > 0 then «{» x := 1 }", "will not run"},
		{"«{»|  x := 1|}", "will not run"},
		{"x := 7 «//» 2|", "does not divide"},
		{"x := «++»y", "two signs"},
		{"x := y«++» + 1", "two signs"},
		{"x := y«--» - x", "two signs"},
		{"begin «{» one|x := 1 { two } end", "left open"},
		{"begin «(*» one (* two *) end", "left open"},
		{"while x > 0 do|«{»|  x := 0|}|! x", "will not run"},
		{"begin|  while x > 0 do|    ! x;|    «x» := 0|end", `under the "while"`},
		{"begin|\u00a0if x > 0 then ! 1 else|\u00a0\u00a0! 2;|\u00a0\u00a0«!» 3|end", `under the "else"`},
	} {
		marked := l.among("", " .")
		entry := parser.Program(text(unmarked(marked)))
		assert.Empty(t, entry.Errors, l.written)
		l.assertTaught(t, marked, entry.Warnings)
	}
	for _, written := range []string{
		"x := y--x", "x := 7 // a week\n", "begin if x > 0 then { nothing }; end", "{ x := 1 } skip",
		"{ a (* b } skip", "begin\n  while x > 0 do\n    x := 0;\n  ! x\nend", "begin\nif x > 0 then\nx := 0;\n! x\nend",
	} {
		assert.Empty(t, parser.Program(text(declarations+written+" .")).Warnings, written)
	}
}

func TestSeparateMistakesAreAllReported(t *testing.T) {
	program := declarations + "begin\n  x = 1;\n  y = 2;\n  if x > 0 ! x;\n  x := nobody;\n  ! (x;\n  k := 2\nend."
	var lines []int
	for _, d := range mistakes(eval.New(eval.Options{}), text(program)) {
		line, _ := d.Source.Line(d.Span.Start)
		lines = append(lines, line)
	}
	assert.Equal(t, []int{5, 6, 7, 8, 9, 10}, lines)
}
