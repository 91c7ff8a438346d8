//go:build unix

package repl_test

import (
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"pl0i/internal/testing/clitest"
)

var escapes = regexp.MustCompile(`\x1b\[[0-9;?]*[a-zA-Z]`)

func (s *tty) remarks(want string) {
	s.t.Helper()
	s.await("the remark "+want, func(v view) bool { return v.remark == want })
}

func TestAContinuationPromptSaysWhatIsOpen(t *testing.T) {
	s := newConversation(t)
	s.enter("begin")
	s.remarks(`inside "begin"`)
	s.enter("! 1 + { a")
	s.remarks("inside a comment")
	s.press(":quit\r")
	s.exits(0)
}

func TestUpEditsTheEarlierLinesOfAnOpenBlock(t *testing.T) {
	s := newConversation(t)
	s.enter("procedure p;", "begin", "! 1;")
	s.press(up, up, up, end, " var i;")
	s.shows("pl0> procedure p; var i;", "...> begin", "...>   ! 1;", "...>")
	assert.Equal(t, 1, strings.Count(s.look().text(), "procedure"), "it is edited where it stands")
	s.enter("", "i := 7; ! i", "end;", "call p")
	s.shows("1", "7", "pl0>")
}

func TestALateElseJoinsItsIf(t *testing.T) {
	s := newConversation(t)
	s.enter("var n, calls", "function f; begin calls++; ? n; return n end;")
	s.enter("if f > 5 then ! 'big';", "3", "else if n > 1 then ! 'medium'", "else ! 'small'", "calls")
	s.shows("n? 3", "pl0> else if n > 1 then ! 'medium'", "medium", "pl0> else ! 'small'", "pl0> calls", "1", "pl0>")
	s.enter("if n = 0 then n := 1", "else n := 10 * n", ":save work.pl0")
	saved := s.box.Shell("", "tail -n 5 work.pl0").Out
	assert.Equal(t, "else if n > 1 then ! 'medium'\nelse ! 'small'\ncalls\nif n = 0 then n := 1\nelse n := 10 * n\n", saved)
	assert.Equal(t, clitest.Result{Out: "30 1\n"}, s.box.Run("! n, calls", "--resume"))

	s.enter("if f = 0 then skip", "4", "else n := 2 * n", ":undo", "! n, calls")
	s.shows("30 1", "pl0>")
	assert.Equal(t, clitest.Result{Out: "30 1\n"}, s.box.Run("! n, calls", "--resume"))
}

func TestAQuestionIsAnsweredOnItsOwnLine(t *testing.T) {
	s := newConversation(t)
	s.enter("var n", "write('Enter n: '); readln(n)", "21", "write('twice: '); write(2 * n)")
	s.shows("Enter n: 21", "pl0> write('twice: '); write(2 * n)", "twice:", "42", "pl0>")
}

func TestUpIsFilteredByWhatIsTyped(t *testing.T) {
	s := newConversation(t)
	s.enter("var a", "var b", "1 + 1")
	s.press("va", up)
	s.shows("2", "pl0> var b")
	s.press(up, up)
	s.shows("2", "pl0> var a")
	s.press(down, down)
	s.shows("2", "pl0> va")
}

func TestCtrlUnderscoreUndoesAnEdit(t *testing.T) {
	s := newConversation(t)
	s.press("6 * 7", ctrl('U'), "oops", ctrl('_'), ctrl('_'), "\r")
	s.shows("pl0> 6 * 7", "42", "pl0>")
}

func TestTabAfterABracketShowsTheHeader(t *testing.T) {
	s := newConversation(t)
	s.enter("function twice(k: real): real; return 2 * k;")
	s.press("twice(\t")
	s.shows("pl0> twice(", "function twice(k: real): real")
}

func TestClearAndTheWaysToAskForHelp(t *testing.T) {
	s := newConversation(t)
	for line, answer := range map[string]string{"?": ":undo", "/help": ":undo", ".help": ":undo", "help(sqrt)": "square root", ":trace --help": "two stacks"} {
		s.enter(line)
		assert.Contains(t, s.look().text(), answer)
		s.press("clear\r")
		s.await("an empty screen", func(v view) bool { return v.text() == "pl0>" })
	}
}

func TestTheDebuggerHasItsOwnHistory(t *testing.T) {
	s := newConversation(t)
	s.enter("var x", ":debug x := 1", "print x + 5")
	s.press(up)
	s.shows("5", "debug> print x + 5")
	s.enter(ctrl('U') + "quit")
	s.press(up)
	s.shows("pl0> :debug x := 1")
}

func TestAFixIsOfferedAndNeverTakenUnasked(t *testing.T) {
	s := newConversation(t)
	s.enter("var count := 6", ":vras")
	s.shows("pl0> :vars")
	s.enter("count")
	s.shows("pl0> count", "6", "pl0>")
	s.enter(":vras")
	s.press(left, right, " count\r")
	s.shows("pl0> :vars count", "⋮", "pl0>")
	s.press(":rest\r\rcount\r")
	s.shows("pl0> count", "6", "pl0>")
}

func TestNoWordIsSplitAtFortyColumns(t *testing.T) {
	t.Parallel()
	s := newTTY(t, clitest.New(t), 40, 200).start()
	s.shows("pl0>")
	s.enter("var counter: real", "procedure average; ;", ":vars", ":symbols", ":help", ":help repeat", ":trace counter + 2 * 1234")
	v := s.look()
	for row := range strings.Lines(v.written) {
		if !strings.Contains(row, "pl0>") {
			assert.LessOrEqual(t, len([]rune(strings.TrimSpace(escapes.ReplaceAllString(row, "")))), 40, row)
		}
	}
	for _, word := range []string{"procedure", "OPERATORS", "address", "n := n - 1", "2468.0"} {
		assert.Contains(t, v.text(), word)
	}
}
