package parser_test

import (
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"pl0i/eval"
	"pl0i/internal/ast"
	"pl0i/internal/check"
	"pl0i/internal/typed"
	"pl0i/parser"
)

// In these tests a "|" is a line break inside an entry.
func linesOf(entry string) string { return strings.ReplaceAll(entry, "|", "\n") }

func newSession(t *testing.T) *eval.Session {
	session := eval.New(eval.Options{})
	require.NoError(t, session.Eval(t.Context(), `const k = 1; var x, y, a[3]; var r: record u: real end;
		function f(m, n); return m; procedure p; x := 1;`))
	return session
}

// rightEntries end with their last line, and no sooner.
var rightEntries = []string{
	"1", "x := 1;", "! x.", ";", ".", "", "{ only a comment }", "{ a comment|that goes on }", "x := (* a|b *) 1",
	"1 +|2", "x :=|1", "x +=|1", "not|true", "-|1", "odd|x", "true and|false", "x mod|2", "x #|y",
	"(|1|+ 2|)", "f(|1,|2|)", "a[|1|] := f(x|, y)", "! 1,|2", "!|1", "?|x,|y", "write(|x:|3|)", "call|p",
	"begin|end", "begin|x := 1|;|y|:=|2|end", "begin|a|[1] := 2|end", "begin|x++|end",
	"begin|r.u := x|/ 2.0|end",
	"while x|> 0|do|x := 0", "while x > 0 do|begin|break|end", "if x|= 1 then|y := 1 else|y := 2", "if x = 1 then|y := 1;",
	"if not|(x|= 1) then ! 1;", "if x = 1 { ! or not }|then ! 1;",
	"begin|if x = 1 then y := 1|else y := 2|end", "begin|if x = 1 then y := 1;|else y := 2|fi|end",
	"for|x|:=|1|to|2|do|! x", "repeat|x := 1|until|true", "case x|of|1,|2|:|! 1;|3..|4: ! 2|else|! 3|end",
	"var|v", "var v,|w", "var v:|real", "var v :=|1", "var v[|2|]", "const|c|=|1", "const c = 1,|d = c",
	"type t =|array|[1|..2]|of|real", "type t = record|u|:|real;|v, w: string|end",
	"procedure|q|;|x := 1|;", "procedure q;|x := 1|+ 2;", "procedure q;|begin|end", "procedure q;|forward",
	"procedure q(|var m|:|real|;|n|)|;|var v|,|w;|z;|const c = 1;|d = 2;|begin|v := z + d|end",
	"procedure q;|procedure s;|call later;|procedure later;|call q;|call s;",
	"procedure q;|procedure s;|later(1);|procedure later(n);|;|call s;",
	"function g(n)|:|real;|return|n|/ 2;", "function g(n);|g|:= n;",
	"procedure q;|if x = 1 then ! 1|else ! 2;",
	"procedure q;|const c = 1|< 2;|if c then ! 1;",
}

func TestAnEntryIsTheFewestLinesThatAreComplete(t *testing.T) {
	for _, written := range append(rightEntries, "if x = 1 then ! 1", "if x = 1 then ! 1||{ or }|else ! 2") {
		session := newSession(t)
		lines := text(linesOf(written) + "\n- 99\n").Lines()
		entry, err := parser.Entry(t.Context(), lines, session.ParserOptions())
		require.NoError(t, err)
		assert.Equal(t, linesOf(written), entry.Text())
		assert.NoError(t, judge(session, entry), written)
	}
}

func TestABrokenEntryIsReadToItsEnd(t *testing.T) {
	for _, written := range []string{
		"1 + $", "$ +|1", "3 4", "3 4 +|5", "(1 + 2))", "! (1 + * 2;", "! (1 +|* 2)", "x := 'open", "end", "else|! 1", "1 ]",
		"begin|x := * 2;|begin ! 1 end|end", "begin|x := (1;|y := 2|end", "begin|x := a[1|y := 2|end", "begin|x := (1|! 2|end",
		"begin x = 1|end", "begin|x := 1|y := 2|end", "begin|var v;|! 1|end", "begin|x := 1|edn", "bgein|! 1|end",
		"whiel x > 0 do|begin|! 1|end", "while x > 0|begin|! 1|end", "while (x > 0 do|! 1", "if x > then|! 1|else ! 2",
		"if x > 0 then ! 1 elif x < 0 then|! 2", "if x > 0 && y > 0 then|! 1", "for x = 1 to 2 do|! x", "for (x := 0; x < 2; x++)|! x",
		"if (x > 0) { x := 1; }", "if (x > 0) {|x := 1;|} else {|x := 2;|}", "while (x > 0) {|x = 0;|}", "procedure q() {|x := 1;|}",
		"repeat|x := ;|until true", "case x of|1 ! 1;|2: ! 2|end", "type t = record|u real;|end",
		"procedure q|begin|! 1|end", "procedure;|var v;|begin|end", "procedure q(m n);|! m;", "procedur q;|! 1;", "def q(n):|! n;",
		"var v,|1w", "const c|1",
	} {
		lines := text(linesOf(written) + "\n! 99\n").Lines()
		entry, err := parser.Entry(t.Context(), lines, newSession(t).ParserOptions())
		require.NoError(t, err)
		assert.Equal(t, linesOf(written), entry.Text())
		assert.NotEmpty(t, entry.Errors, written)
	}
}

func TestAMetacommandEndsAnOpenEntry(t *testing.T) {
	for _, written := range []string{"begin|x := 1", "1 +", "f(1,", "procedure q;", "begin x := * 2"} {
		lines := text(linesOf(written) + "\n:vars\n").Lines()
		entry, err := parser.Entry(t.Context(), lines, parser.Options{})
		require.NoError(t, err)
		assert.Len(t, entry.Errors, 1, written)
		next, _ := lines.Next(t.Context())
		assert.Equal(t, ":vars", next)
	}
}

func judge(session *eval.Session, entry *ast.Entry) error {
	return session.Preview(entry, check.Options{}, func(*typed.Entry) error { return nil })
}

// typeLines does what a terminal does after each line. It stops at the first
// that is refused or ends the entry, and returns how many it took.
func typeLines(t *testing.T, session *eval.Session, lines []string) (taken int, entry *ast.Entry, mistake error) {
	options := session.ParserOptions()
	options.Typing = true
	for taken < len(lines) && mistake == nil && (entry == nil || entry.Unfinished) {
		taken++
		var err error
		entry, err = parser.Entry(t.Context(), text(strings.Join(lines[:taken], "\n")+"\n").Lines(), options)
		require.NoError(t, err)
		mistake = judge(session, entry)
	}
	return taken, entry, mistake
}

func TestTypingARightEntryGivesNoError(t *testing.T) {
	for _, written := range rightEntries {
		lines := strings.Split(written, "|")
		taken, entry, mistake := typeLines(t, newSession(t), lines)
		if assert.NoError(t, mistake, written) {
			assert.Equal(t, len(lines), taken, written)
			assert.False(t, entry.Unfinished, written)
		}
	}
}

func TestTypingTheExamplesGivesNoError(t *testing.T) {
	paths, err := filepath.Glob("../examples/*.pl0")
	require.NoError(t, err)
	require.NotEmpty(t, paths)
	for _, path := range paths {
		content, err := os.ReadFile(path)
		require.NoError(t, err)
		session := eval.New(eval.Options{Output: io.Discard})
		for lines := strings.Split(string(content), "\n"); len(lines) > 0; {
			taken, entry, mistake := typeLines(t, session, lines)
			require.NoError(t, mistake, path)
			require.False(t, entry.Unfinished, path)
			_, errs := session.Declare(entry)
			require.Empty(t, errs, path)
			lines = lines[taken:]
		}
	}
}

func TestTypingAWrongLineGivesAnErrorAtOnce(t *testing.T) {
	for _, written := range []string{
		"begin $", "begin|x := * 2", "begin|x := nobody", "begin|nobody := 1", "begin|nobody :=", "begin|x := nobody +", "(nobody +", "f(nobody,",
		"begin|x := true;", "begin|x := 'a'", "begin|x := 2.5", "begin|k := 1", "begin|k :=", "begin|x = 1", "begin|call x", "begin|call nobody", "begin|x := p", "begin|! f(1)",
		"begin|x := 1|y := 2", "begin|var v", "begin|edn", "begin|whiel x > 0 do", "begin|else", "begin|break", "begin|? k", "begin|x := a[true]",
		"if nobody", "if x then", "if x > 0 do", "while nobody > 0 do", "while x > 0 then", "for nobody := 1 to", "for x := 1.5 to 2 do", "for k := 1 to",
		"repeat|x := nobody", "case nobody of", "case x of|true:", "case x of|1: ! 1;|1:", "case x of|nobody",
		"var v: nothing,", "var v, v,", "const c = x,", "const c = nobody +", "var v := nobody +", "type t = record|u: nothing;", "type t = array[1..nobody] of",
		"procedure q(m: nothing);", "procedure q(m: nothing;", "procedure q(m, m);", "procedure q;|var v, v;", "procedure q;|x := nobody", "procedure q;|var v: nothing;",
		"procedure q|begin", "function g: nothing;", "function g;|begin|return 'a';",
	} {
		lines := strings.Split(written, "|")
		taken, _, mistake := typeLines(t, newSession(t), lines)
		if assert.Error(t, mistake, written) {
			assert.Equal(t, len(lines), taken, "%s: %v", written, mistake)
		}
	}
}

func TestASemicolonMissingFromTheLineBeforeCanBeInserted(t *testing.T) {
	_, entry, _ := typeLines(t, newSession(t), []string{"begin", "x := 1", "y := 2"})
	require.Len(t, entry.Errors, 1)
	assert.Equal(t, ";", entry.Errors[0].Candidates[0][0].Text)
	assert.Equal(t, len("begin\nx := 1"), entry.Errors[0].Span.Start)
}
