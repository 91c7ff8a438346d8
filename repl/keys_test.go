//go:build unix

package repl_test

import (
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/creack/pty"
	"github.com/stretchr/testify/require"

	"pl0i/internal/testing/clitest"
)

func TestEditingKeys(t *testing.T) {
	s := newConversation(t)
	for _, c := range []struct{ keys, want string }{
		{"bc" + home + "a" + end + "d", "abcd"},
		{"bc\x1b[Ha\x1b[Fd", "abcd"},
		{"bc" + ctrl('A') + "a" + ctrl('E') + "d", "abcd"},
		{"abc" + left + left + del + right + "d" + backspace + "e", "ace"},
		{"abc" + home + ctrl('D'), "bc"},
		{del + del + "still here", "still here"},
		{"one two three" + wordLeft + wordLeft + "<" + wordRight + ">", "one <two >three"},
		{"a + příliš_dlouhé" + ctrl('W') + "b", "a + b"},
		{"one two" + home + right + right + ctrl('W') + end + ctrl('Y'), "e twoon"},
		{"one two" + home + "\x1bd", "two"},
		{"one two" + wordLeft + ctrl('K') + home + ctrl('Y'), "twoone"},
		{"one two" + wordLeft + ctrl('U'), "two"},
		{"a" + ctrl('T') + "b" + ctrl('T'), "ba"},
		{"a\x00\x1b[15~" + ctrl('S') + "b", "ab"},
	} {
		s.press(c.keys)
		s.shows("pl0> " + c.want)
		s.answer(ctrl('C'))
	}
}

func TestCtrlLClearsTheScreenAndKeepsTheLine(t *testing.T) {
	s := newConversation(t)
	s.press("1 + ", ctrl('L'), "2")
	s.await("only the line", func(v view) bool { return v.text() == "pl0> 1 + 2" })
}

func TestUpRecallsAnEntryWholeToEditAndRun(t *testing.T) {
	s := newConversation(t)
	s.enter("begin { first }", "! 1 // second", "end")
	s.press(up)
	s.shows("1", "pl0> begin { first }", "...>   ! 1 // second", "...> end")
	s.press(up, home, ctrl('K'), "  ! 2;", altEnter, "! 3")
	s.shows("1", "pl0> begin { first }", "...>   ! 2;", "...>   ! 3", "...> end")
	s.press("\r")
	s.shows("...> end", "2", "3", "pl0>")
}

func TestUpStopsAtTheOldestEntryAndDownComesBack(t *testing.T) {
	s := newConversation(t)
	s.enter("1", ":type 2")
	s.press("draft", ctrl('P'), up, up, up, "0")
	s.shows("pl0> 10")
	s.press(down)
	s.shows("pl0> :type 2")
	s.press(down, down)
	s.shows("pl0> draft")
}

func TestSearch(t *testing.T) {
	s := newConversation(t)
	s.press(ctrl('R'), "x")
	s.shows("pl0>", "search (not found): x")
	s.press(ctrl('C')) // as the first keys, these two make readline panic
	s.enter("100 + 1", "begin", "! 100 + 2", "end", "3")
	s.press("kept", ctrl('R'), "100")
	s.shows("pl0> begin", "...>   ! 100 + 2", "...> end", "search: 100")
	s.press(ctrl('G'))
	s.shows("3", "pl0> kept")
	s.press(ctrl('U'), ctrl('R'), "100", ctrl('R'))
	s.shows("3", "pl0> 100 + 1", "search: 100")
	s.press("\r")
	s.shows("pl0> 100 + 1", "101", "pl0>")
}

func TestTabCompletes(t *testing.T) {
	s := newConversation(t)
	require.NoError(t, os.Mkdir(filepath.Join(s.box.Dir, "course"), 0o755))
	s.box.Write("course/first steps.pl0", "")
	s.enter("var counter, county", "var points: array[1..2] of record across, down: real end")
	for _, c := range []struct{ keys, want string }{
		{"! counte", "! counter"},
		{"! COUNTE", "! counter"},
		{"proc", "procedure"},
		{"arct", "arctan"},
		{"points[counter].ac", "points[counter].across"},
		{"procedure p(velocity); ! vel", "procedure p(velocity); ! velocity"},
		{"! 'proc", "! 'proc"},
		{":hist", ":history"},
		{":vars poi", ":vars points"},
		{":help whi", ":help while"},
		{":trace 1 + poi", ":trace 1 + points"},
		{":save --st", ":save --state"},
		{":demo to", ":demo tour"},
		{":load cou\t", ":load course/first steps.pl0"},
	} {
		s.press(c.keys, "\t", ctrl('E'), "|")
		s.shows("pl0> " + c.want + "|")
		s.answer(ctrl('C'))
	}
	s.press("cou\t")
	s.shows("pl0> count", "counter  county")
	s.press("y\r")
	s.shows("pl0> county", "0", "pl0>")
}

func TestCandidatesFitTheScreenAsItChanges(t *testing.T) {
	s := newConversation(t)
	long := strings.Repeat("long", 30)
	s.enter("var a"+long+", ab"+long, ctrl('L')+"1")
	s.press("a\t")
	s.shows("pl0> a", "⋮", ("a" + long)[:78]+"…", "⋮", "… and 2 more")
	s.resize(20, 50)
	s.shows("pl0> a", "⋮", ("a" + long)[:18]+"…", "⋮", "… and 2 more")
}

func TestMovingAcrossAWrappedLineKeepsTheRowAbove(t *testing.T) {
	t.Parallel()
	s := newTTY(t, clitest.New(t), 40, 24).start()
	s.shows("pl0>")
	s.press(strings.Repeat("1", 35))
	s.await("the cursor in the next row", func(v view) bool { return v.cursor.Y == 3 && v.cursor.X == 0 })
	s.press("222")
	for column := 2; column >= -2; column-- {
		s.press(left)
		s.await("the cursor to move", func(v view) bool { return v.cursor.X == (column+40)%40 && v.rows[3] == "222" })
	}
	s.press("+")
	s.shows(":help lists commands, Ctrl-D leaves", "pl0> "+strings.Repeat("1", 33)+"+1", "1222")
}

func TestTheCursorCountsWideCharacters(t *testing.T) {
	s := newConversation(t)
	s.press("'世界'", left)
	s.await("column 10", func(v view) bool { return strings.HasSuffix(v.written, "\r\x1b[10C") })
}

func TestAnEntryTallerThanTheScreenCanBeEdited(t *testing.T) {
	t.Parallel()
	s := newTTY(t, clitest.New(t), 40, 10).start()
	s.shows("pl0>")
	s.press(pasted("var n := 1\n" + strings.Repeat("n += 1\n", 30) + "n"))
	s.shows("...> n += 1", "...> n")
	s.press(strings.Repeat(up, 31), end, "2")
	s.await("its first line", func(v view) bool { return v.rows[0] == "pl0> var n := 12" })
	s.press("\r")
	s.shows("...> n", "42", "pl0>")
}

func TestAWidthOfZeroCountsAsEighty(t *testing.T) {
	t.Parallel()
	s := newTTY(t, clitest.New(t), 80, 24)
	require.NoError(t, pty.Setsize(s.master, &pty.Winsize{}))
	s.start().shows("pl0>")
	s.press(strings.Repeat("1+", 40), "1")
	s.shows("pl0> "+strings.Repeat("1+", 37)+"1", "+1+1+1")
	s.press("\r")
	s.shows("41", "pl0>")
}

func TestNoKeysCrashIt(t *testing.T) {
	keys := []string{
		"a", "é", "世", "\u0301", "\xff", " ", "begin", "end", "(", "'", "{", ";", ":=", "\t", "\r", pasted("1\n\t2"), pasted(""),
		up, down, left, right, home, end, del, wordLeft, wordRight, backspace, altEnter, "\x1bd", "x" + left + ctrl('D'),
	}
	for _, letter := range "GKLNPRTUWY" {
		keys = append(keys, ctrl(letter))
	}
	s := newConversation(t)
	random := rand.New(rand.NewPCG(1, 2))
	for range 3000 {
		s.press(keys[random.IntN(len(keys))])
	}
	s.press(ctrl('G'), pasted("\n}\n:type 1\n"), ctrl('E'), "\r", "40 + 2\r")
	s.shows("42", "pl0>")
	s.press(ctrl('D'))
	s.exits(0)
}
