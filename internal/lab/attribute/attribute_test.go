package attribute

import (
	"context"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"pl0i/internal/lab/parsing"
	"pl0i/internal/runtime/textio"
	"pl0i/internal/text/diag"
	"pl0i/internal/text/source"
	"pl0i/internal/text/style"
)

// A trial is one run of a grammar, named g, on a text, named t.
type trial struct {
	grammar, text, input string
	presets              []string
	options              Options
}

func named(name, content string) *source.Text {
	return &source.Text{Name: name, FirstLine: 1, Content: content}
}

func (tr trial) run(ctx context.Context) (printed string, err error) {
	var out strings.Builder
	tr.options.Input, tr.options.Output = &textio.Input{Lines: named("input", tr.input).Lines()}, textio.NewOutput(&out)
	tr.options.Output.Eager = true
	language, err := Load(ctx, named("g", tr.grammar), tr.options)
	if err != nil {
		return "", err
	}
	for _, assignment := range tr.presets {
		if err := language.Preset(ctx, assignment); err != nil {
			return "", err
		}
	}
	root, err := language.Run(ctx, named("t", tr.text))
	if root != nil {
		err = root.Write(&out, style.Sheet{})
	}
	return out.String(), err
}

func TestNotation(t *testing.T) {
	for name, c := range map[string]struct{ grammar, text, want string }{
		"a root's attributes are the result": {
			"%number n\n%synthesized sum, count for L\nL -> L n { L.sum := L1.sum + n.value; L.count := L1.count + 1 } | { L.sum := 0; L.count := 0 }",
			"3 4", "L.sum = 7\nL.count = 2\n"},
		"the left side is also number 0": {"%synthesized v for L\nL -> a L { L0.v := L1.v + 1 } | { L.v := 0 }", "a a", "L.v = 2\n"},
		"output symbols inherit": {
			"%number n\n%inherited result for v\n%inherited text: string for @n\nS -> n { @n.text := n.text; v.result := 1 + n.value } @n @v @.", "2", "Output: n[text = 2] v[result = 3] .\n"},
		"bottom-up, output keeps the order of the tree": {"%parser lr\nE -> @+ E + a @a | a @a", "a + a", "Output: + a a\n"},
		"a grammar with conflicts runs on its tree": {
			"%inherited d for P\nS -> { P.d := 0 } P\nP -> a { P1.d := P.d + 1 } P a | a { ! P.d }", "a a a a a", "2\n"},
		"an LR grammar that inherits runs on its tree": {"%inherited d for L\nS -> { L.d := 0 } L\nL -> { L1.d := L.d + 1 } L a | { ! L.d }", "a a", "2\n"},
		"marks nest, and output stays": {
			"%preamble { var i, j }\nS -> { mark() } a { j := 0 } B { i += 1; if i < 2 then goBack() } c @c\nB -> { mark() } b @b { j += 1; if j < 2 then goBack() }", "a b c", "Output: b b b b c\n"},
		"a loop on a tree":                   {"%parser general\n%preamble { var i }\nS -> a { mark() } B { i += 1; if i < 2 then goBack() }\nB -> b { ! i }", "a b", "0\n1\n"},
		"the preamble may have its own mark": {"%preamble { var mark := 3 }\nS -> a { ! mark }", "a", "3\n"},
		"a # between bars is a terminal":     {"S -> = | # | < { ! 1 }", "<", "1\n"},
		"actions run where they stand":       {"S -> { ! 1 } a { ! 2 } B { ! 5 }\nB -> { ! 3 } b { ! 4 }", "a b", "1\n2\n3\n4\n5\n"},
		"namesakes are copied down and up": {
			"%inherited d for A, B\n%synthesized v for S,A,B\nS -> { A.d := 20 } A\nA -> a B\nB -> b { B.v := B.d + 1 }", "a b", "S.v = 21\n"},
		"primes and angle brackets": {
			"%synthesized v for <the list> E'\n<the list> -> E' { the_list.v := E'.v }\nE' -> a E' { E'.v := E'1.v + 1; ! \"E'.v\" } | { E'.v := 0 }",
			"a", "E'.v\n<the list>.v = 1\n"},
		"every class of token": {
			"%name i\n%number n\n%real r\n%string q\nS -> i n r r q { ! i.value, ' ', n.value, r1.value, r2.value, q.value, q.text, q.position }",
			"žluť_1 7 1.5 2e3 'a''b'", "žluť_1 7 1.5 2000.0a'b'a''b'5\n"},
		"the longest token wins, and a keyword wins a tie": {
			"%name i\nS -> X S |\nX -> if { ! 1 } | i { ! 2 } | < { ! 3 } | <= { ! 4 }", "iffy if<=<", "2\n1\n4\n3\n"},
		"comments and case": {
			"%name i\n%ignorecase\n%comment '#'\n%comment (* *)\nS -> Go i { ! i.value, i.text }", "gO (* 1\n2 *) Ab # end", "abAb\n"},
		"braces as terminals, in strings and as comments": {"S -> '{' '}' { ! '}' { a comment } } # and }", "{}", "}\n"},
		"a longer lookahead":                              {"%parser ll 2\nS -> { ! 1 } a b | { ! 2 } a c", "a c", "2\n"},
		"a line stays open between actions":               {"S -> a { write('x') } b { writeln('y'); write('z') }", "a b", "xy\nz\n"},
		"a preamble with statements":                      {"%preamble { var x; x := 1; ! x; }\nS -> a { ! x + 1 }", "a", "1\n2\n"},
		"a preamble without its last semicolon":           {"%preamble { var x }\nS -> a { ! x }", "a", "0\n"},
		"a symbol hides a global only in its rules": {
			"%preamble { var A := 5; }\n%synthesized v for A\nS -> B { ! A }\nB -> A { ! A.v }\nA -> a { A.v := 1 }", "a", "1\n5\n"},
		"structured attributes and var parameters": {
			"%preamble { type pair = array[1..2] of string; procedure fill(var p: pair); p[2] := 'b'; }\n%synthesized p: pair for S\nS -> a { fill(S.p); S.p[1] := 'a' }",
			"a", "S.p = ['a', 'b']\n"},
		"no value leaks from one node to the next": {
			"%number n\n%synthesized v for A\nS -> A A { ! A1.v, A2.v }\nA -> n { if n.value > 5 then A.v := n.value }", "9 1", "9 0\n"},
	} {
		printed, err := trial{grammar: c.grammar, text: c.text}.run(t.Context())
		assert.NoError(t, err, name)
		assert.Equal(t, c.want, printed, name)
	}
}

func TestEveryParserGivesTheSameValue(t *testing.T) {
	for _, parser := range []string{"lr", "lr0", "slr", "lalr", "lr1", "strong", "strong 2"} {
		grammar := "%parser " + parser + "\n%number n\n%synthesized v for S E\nS -> E ;\nE -> E - x n { E.v := E1.v - n.value } | x { E.v := 10 }"
		printed, err := trial{grammar: grammar, text: "x - x 3 - x 2;"}.run(t.Context())
		assert.NoError(t, err, parser)
		assert.Equal(t, "S.v = 5\n", printed, parser)
	}
}

func TestMistakesInTheGrammar(t *testing.T) {
	const head = "%number n\n%synthesized v for E\n%inherited d for I\nS -> E { I.d := 1 } I\nI -> i\n"
	for grammar, want := range map[string]string{
		head + "E -> n { E.v := 'x' }":                             `g:6:17: type error: cannot store a string in "E.v"`,
		head + "E -> n { E.v := n.value + }":                       `g:6:27: syntax error: expected a value, found "}"`,
		head + "E -> n { E.w := 1 }":                               `g:6:12: name error: "E" has no attribute or field "w"`,
		head + "E -> n { E.v := n }":                               `g:6:17: type error: "n" is a symbol of the rule, not a value`,
		head + "E -> n { E.v := E2.v }":                            "the symbols of this rule are called E, n",
		head + "E -> n { $$ := 1 }":                                "the symbols of this rule are called E, n",
		head + "E -> x { E.v := x.value }":                         `g:1:9: name error: the rules have no terminal "n"`,
		head + "E -> n":                                            "g:6:6: type error: the rule E -> n gives E.v no value",
		head + "E -> n I { E.v := 1 }":                             "g:6:8: type error: the rule E -> n I gives I.d no value",
		head + "E -> n I { I.d := 1; E.v := 1 }":                   "g:6:12: type error: I.d is assigned too late",
		head + "E -> { E.v := n.value } n":                         "g:6:15: type error: n.value cannot be known here",
		head + "E -> n E { E.v := E.v } | x { E.v := 0 }":          "E is the left side; the one on the right is E1",
		head + "E -> n E { E1.v := 1 } | x { E.v := 0 }":           "E1.v is synthesized, so it is assigned in the rules for E",
		head + "E -> n { n.value := 1 }":                           "n.value comes from the text",
		head + "E -> n { E.v := 1 }\nI -> { I.d := 2 }":            "I.d is inherited, so it is assigned in the rules that have I on their right side",
		"%parser lr\n" + head + "E -> E n | n { E.v := 1 }":        "g:4:12: type error: an LR parser cannot compute an inherited attribute",
		head + "E -> n { E.v := 1":                                 `g:6:8: syntax error: this "{" is never closed`,
		"%parser lr\nS -> a { ! 1 } b":                             "g:2:8: type error: an LR parser cannot run an action inside a rule",
		"%parser ll\nS -> a b | a c":                               `the grammar is not LL(1): at "a" the parser cannot choose between S -> a b and S -> a c`,
		"%parser lr\nS -> S S | a":                                 "the grammar is not LR(1)",
		"S -> n { ! n.value }":                                     `"n" is a keyword, which has no attributes`,
		"S -> A { ! A.v }\nA -> a":                                 `"A" has no attributes`,
		"S -> a { var x; ! x }":                                    `move it to the top of "%preamble { … }"`,
		"S -> a { ! 1 end; ! 2 }":                                  `this "end" closes nothing`,
		"S -> a { ! 1 end. }":                                      `is there an "end" too many?`,
		"%synthesized v for @x\nS -> a @x":                         "an output symbol has no rules to compute an attribute",
		"%inherited v for @x\nS -> @x a { x.v := 1 }":              "x.v is assigned too late",
		"%parser ll 2\nS -> a a b | a a c":                         "the grammar is not strong LL(2)",
		"S -> a }":                                                 `g:1:8: syntax error: this "}" closes no action`,
		"{ var x; }\nS -> a":                                       "g:1:1: syntax error: this action belongs to no rule",
		"%nmber n\nS -> n":                                         `did you mean "%number"?`,
		"%parser yacc\nS -> a":                                     `g:1:9: name error: there is no parser "yacc"`,
		"%synthesized v: intger for S\nS -> a":                     `g:1:17: name error: "intger" is not declared`,
		"%synthesized v\nS -> a":                                   "g:1:1: syntax error: this declaration is written as in",
		"%inherited d for S\nS -> a":                               "the start symbol has no parent to inherit from",
		"%preamble {\n  var x;\n  x := y\n}\nS -> a":               `g:3:8: name error: "y" is not declared`,
		"%preamble { var x := 1 / 0; }\nS -> a":                    "g:1:22: runtime error: division by zero",
		"%synthesized v: array[0..10000] of integer for S\nS -> a": "pass the limit of 10,000 values",
	} {
		_, err := trial{grammar: grammar, text: "a"}.run(t.Context())
		if errs := diag.From(err); assert.Len(t, errs, 1, grammar) {
			assert.Contains(t, errs.Render(style.Sheet{}), want, grammar)
		}
	}
}

func TestMistakesInTheText(t *testing.T) {
	const grammar = `%number n
%string q
%comment (* *)
S -> L { ! 'done' }
L -> X L | ε
X -> n { ! n.value } | q | ( n ) { error('odd') } | [ n ] { errorAt(n.position, 'even') } | / n { ! 1 / n.value }`
	for text, want := range map[string]string{
		"1 )":                    `t:1:3: syntax error: expected`,
		"1 (":                    "t:1:4: syntax error: expected a number, found the end of the input",
		"1 ?":                    `t:1:3: lexical error: unexpected character "?"`,
		"1 'a":                   "t:1:3: lexical error: this string is never closed",
		"1 (* a":                 "t:1:3: lexical error: this comment is never closed",
		"1 99999999999999999999": "t:1:3: lexical error: this number is too large",
		"1\n (2)":                "t:2:2: runtime error: odd",
		"1 [2]":                  "t:1:4: runtime error: even",
		"1 / 0":                  "the action ran for this text, at t:1:3",
	} {
		printed, err := trial{grammar: grammar, text: text}.run(t.Context())
		assert.Contains(t, diag.From(err).Render(style.Sheet{}), want, text)
		assert.Equal(t, "1\n", printed, "what comes before the error stands, and nothing after it runs")
	}
	printed, err := trial{grammar: "S -> a { ! 1 }", text: "a a"}.run(t.Context())
	assert.ErrorContains(t, err, "expected the end of the input")
	assert.Empty(t, printed, "a text with more after it has no result")
}

func TestPresets(t *testing.T) {
	tr := trial{grammar: "%preamble { var size := 1; var title: string; ! title, size }\nS ->", presets: []string{"size=5", "title=a = b "}}
	printed, err := tr.run(t.Context())
	require.NoError(t, err)
	assert.Equal(t, "a = b 5\n", printed)
	for assignment, want := range map[string]string{"size": "is not NAME=VALUE", "size=x": "not an integer", "size=": "takes one value", "sise=1": `did you mean "size"?`} {
		tr.presets = []string{assignment}
		_, err := tr.run(t.Context())
		assert.ErrorContains(t, err, want)
	}
}

func TestLimits(t *testing.T) {
	ctx, cancel := context.WithTimeout(t.Context(), 20*time.Millisecond)
	defer cancel()
	_, err := trial{grammar: "S -> a { while true do skip }", text: "a"}.run(ctx)
	assert.ErrorIs(t, err, context.DeadlineExceeded)

	small := Options{MaxMemory: 1 << 20}
	for want, tr := range map[string]trial{
		"the strings would pass":                 {grammar: "%synthesized s: string for S\nS -> S a { S.s := S1.s + S1.s } | { S.s := 'x' }", text: strings.Repeat("a ", 40), options: small},
		"the tree and its attributes would pass": {grammar: "S -> a S |", text: strings.Repeat("a ", 10_000), options: small},
		"the limit of 1,000,000 symbols":         {grammar: "S -> a S |", text: strings.Repeat("a", parsing.MaxTokens+1)},
	} {
		_, err := tr.run(t.Context())
		assert.ErrorContains(t, err, want)
	}
}

func FuzzLoadAndRun(f *testing.F) {
	f.Add("%number n\n%synthesized v for S E'\n%inherited d: string for E'\nS -> { E'.d := 'x' } E'\nE' -> n E' { E'.v := E'1.v + n.value } | { E'.v := 0 }", "1 2")
	f.Add("%preamble { var x; procedure p(var y); y += 1; p(x) }\n%name i\n%comment //\n%parser lr\nS -> S i { error(i.text) } | '{'", "{ a // b")
	f.Fuzz(func(t *testing.T, grammar, text string) {
		ctx, cancel := context.WithTimeout(t.Context(), 100*time.Millisecond)
		defer cancel()
		_, err := trial{grammar: grammar, text: text, options: Options{MaxMemory: 1 << 20, Tree: true}}.run(ctx)
		for _, d := range diag.From(err) {
			assert.Contains(t, []string{grammar, text}, d.Source.Content, "an error points into what the user wrote")
			assert.Contains(t, d.Render(style.Sheet{}), "^")
		}
	})
}

func TestWhatCannotRunSaysWhy(t *testing.T) {
	for _, c := range [][3]string{
		{"S -> b E\nE -> E - E | n", "b n - n - n", "t:1:3: syntax error: the text is ambiguous: it has two trees, which differ in this E"},
		{"S -> a { goBack() }", "a", "there is no mark to go back to"},
		{"%parser lr\nS -> a { goBack() }", "a", "an LR parser cannot go back"},
	} {
		_, err := trial{grammar: c[0], text: c[1]}.run(t.Context())
		assert.ErrorContains(t, err, c[2])
	}
}

func TestAnEndlessLoopEndsWithItsContextAndNotWithItsMemory(t *testing.T) {
	ctx, cancel := context.WithTimeout(t.Context(), 200*time.Millisecond)
	defer cancel()
	_, err := trial{grammar: "S -> { mark() } A { goBack() }\nA -> a", text: "a", options: Options{MaxMemory: 64 << 10}}.run(ctx)
	assert.ErrorIs(t, err, context.DeadlineExceeded)
}
