//go:build unix

package repl_test

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"syscall"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"pl0i/internal/testing/clitest"
)

func TestResumeRestoresTheSessionQuietly(t *testing.T) {
	s := newConversation(t)
	s.box.Write("library.pl0", "var loaded; procedure show; ! loaded; begin ? loaded end.")
	s.enter("var gone", ":reset", "var a, b,", "sum;", "name: string", "? a, b", "oops", "1 2", "? name", "Ada L",
		":load library.pl0", "7", "while not eof do begin ? a; sum += a end", "10 20", "30")
	s.answer(ctrl('D'))
	s.enter("b := 99", "call show", ":undo", "b := b / 0", ":trace b := b + 1", "var spare", ":drop spare", "call show")
	s.press(pasted("? a\n4 5\n? loaded\n"))
	s.shows("...> ? loaded", "pl0>")
	s.kill()
	require.NoError(t, os.Remove(filepath.Join(s.box.Dir, "library.pl0")))

	s = converse(t, s.box, "--resume")
	assert.Regexp(t, `Ctrl-D leaves\nresumed 12 entries.*\npl0>$`, s.look().text())
	s.enter("! a, b, sum, loaded, ' ', name")
	s.shows("4 3 60 5 Ada L", "pl0>")
	s.enter(":undo", "loaded")
	s.shows("took back ? loaded", "pl0> loaded", "7", "pl0>")
	s.kill()

	assert.Equal(t, clitest.Result{Out: "4 7\n"}, s.box.Run("! a, loaded\n", "--resume"), "a resumed session can be resumed")
}

func TestNothingAnsweredIsLostWheneverItIsKilled(t *testing.T) {
	t.Parallel()
	box := clitest.New(t)
	s := converse(t, box)
	s.enter("var n, step, sum")
	s.kill()

	const round = "? step\r1\rn := -1\r:undo\rbegin n += step; sum += n; ! 'answer ', n end\r"
	answer := regexp.MustCompile(`answer (\d+)\r\n.*pl0> `)
	random := rand.New(rand.NewPCG(3, 4))
	for range 12 {
		s = converse(t, box, "--resume")
		s.enter("if n < 0 then n := trunc(sqrt(2 * sum))") // it was killed before an :undo
		moment := len(s.look().written) + random.IntN(2000)
		s.press(strings.Repeat(round, 14))
		s.await("the moment", func(v view) bool { return len(v.written) >= moment })
		s.kill()

		answered := 0
		for _, match := range answer.FindAllStringSubmatch(s.look().written, -1) {
			answered, _ = strconv.Atoi(match[1])
		}
		var n, sum int
		resumed := box.Run("if n < 0 then n := trunc(sqrt(2 * sum));\n! n, sum\n", "--resume")
		_, err := fmt.Sscan(resumed.Out, &n, &sum)
		require.NoError(t, err, resumed.Err)
		assert.GreaterOrEqual(t, n, answered)
		assert.Equal(t, n*(n+1)/2, sum, "each entry is there whole, and once")
	}
}

func TestAClosedWindowLosesNothing(t *testing.T) {
	t.Parallel()
	box := clitest.New(t)
	s := converse(t, box)
	s.enter("var n := 42")
	require.NoError(t, s.command.Process.Signal(syscall.SIGHUP))
	s.exits(129)
	assert.Equal(t, clitest.Result{Out: "42\n"}, box.Run("", "--resume", "-e", "n"))
}

func TestANewSessionThatDoesNothingHidesNothing(t *testing.T) {
	s := newConversation(t)
	s.enter("var n := 42")
	s.kill()
	s = converse(t, s.box)
	s.enter("n", ":vars")
	s.kill()
	assert.Equal(t, clitest.Result{Out: "42\n"}, s.box.Run("n\n", "--resume"))
}

func TestResumeWithNothingToResume(t *testing.T) {
	t.Parallel()
	box := clitest.New(t)
	assert.Equal(t, clitest.Result{Err: "pl0i: there is no earlier session to resume\n", Status: 2}, box.Run("1\n", "--resume"))
	converse(t, box, "--resume").shows("warning: there is no earlier session to resume", "pl0>")
}

func TestHistoryLastsAndIsShared(t *testing.T) {
	first := newConversation(t)
	second := converse(t, first.box)
	first.enter("begin", "! 1", "end")
	second.enter("wrong")
	first.enter(":vars")
	first.kill()

	third := converse(t, first.box)
	third.enter(":history")
	third.shows("1  begin", "     ! 1", "   end", "2  wrong", "3  :vars", "4  :history", "pl0>")
	third.press(up, up, up, up)
	third.shows("pl0> begin", "...>   ! 1", "...> end")
}

func TestAStateFolderThatCannotBeWrittenGivesOneWarning(t *testing.T) {
	t.Parallel()
	box := clitest.New(t)
	box.Write("file", "")
	box.Env = append(box.Env, "XDG_STATE_HOME="+filepath.Join(box.Dir, "file"))
	s := converse(t, box)
	s.enter("var n := 21", "n := n * 2", up, "n")
	assert.Equal(t, 1, strings.Count(s.shows("84", "pl0>").text(), "warning:"))
}

func TestFrozenSamplesOfVersionOneStillServe(t *testing.T) {
	t.Parallel()
	box := clitest.New(t)
	samples := os.DirFS("../history/testdata/v1")
	require.NoError(t, os.CopyFS(stateFolder(box), samples))
	require.NoError(t, os.CopyFS(box.Dir, samples))

	assert.Equal(t, clitest.Result{Out: "42 7 Šárka\n"}, box.Run("! twice(n), loaded, ' ', name\n", "--resume"))
	assert.Equal(t, clitest.Result{Out: "42\n42 7\n"}, box.Run("21\n", "session.pl0"))
	s := converse(t, box)
	s.press(up)
	s.shows("pl0> begin", `...>     ! "Šárka" { a note }`, "...> end")
}

func TestResumeGivesNoScriptTheInputOfADebugger(t *testing.T) {
	s := newConversation(t)
	s.box.Write("s.pl0", "var a\n:debug ? a\n? a\n")
	s.enter(":load s.pl0", "continue", "1", "quit", "2")
	assert.Equal(t, clitest.Result{Out: "2\n"}, s.box.Run("a\n", "--resume"))
}

func TestAReplayThatDepartsSaysSo(t *testing.T) {
	s := newConversation(t)
	s.enter("var a := 5", "a := a + 1")
	s.kill()
	s.box.Shell("", "sed -i 's/:= 5/:= 7/' ../state/pl0i/*.journal")
	resumed := s.box.Run("a\n", "--resume")
	assert.Contains(t, resumed.Err, `step 1, "var a := 7", did not go as it was recorded`)
	assert.Equal(t, 2, resumed.Status)
}

func TestAStepOfAnOldJournalCanBeUndoneThoughItChangesNothingNow(t *testing.T) {
	t.Parallel()
	box := clitest.New(t)
	require.NoError(t, os.MkdirAll(stateFolder(box), 0o700))
	journal := "pl0i journal 1\nran entry \"var x; var s := 'a'\"\nran entry \"x := 5\"\nran entry \"s := 'a'\"\nundid\n"
	require.NoError(t, os.WriteFile(filepath.Join(stateFolder(box), "old.journal"), []byte(journal), 0o600))
	assert.Equal(t, clitest.Result{Out: "5\n"}, box.Run("x\n", "--resume"))
}
