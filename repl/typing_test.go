//go:build unix

package repl_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"pl0i/internal/testing/clitest"
)

const lineDropped = "only this line was dropped; type it again, or Up brings it back"

func TestBannerHasTwoLines(t *testing.T) {
	s := newConversation(t)
	assert.Equal(t, "pl0i, a conversational PL/0\n:help lists commands, Ctrl-D leaves\npl0>", s.look().text())
}

func TestCaretsSitUnderWhatWasTyped(t *testing.T) {
	s := newConversation(t)
	s.enter("var count", "! cuont + 1")
	s.shows(
		"pl0> ! cuont + 1",
		"       ^^^^^",
		`<stdin>:2:3: name error: "cuont" is not declared`,
		`    = did you mean "count"?`,
		"    = try this:",
		"  2 | ! count + 1",
		"Enter takes the fix, an arrow edits it, typing replaces it",
		"pl0> ! count + 1")
	s.enter("")
	s.shows("pl0> ! count + 1", "1", "pl0>")

	s.enter("! '世界', cuont")
	assert.Contains(t, s.look().text(), "\n"+strings.Repeat(" ", len("pl0> ! '....', "))+"^^^^^\n", "each of the two fills two cells")
}

func TestALineIsQuotedAgainOnceOutputHasFollowedIt(t *testing.T) {
	s := newConversation(t)
	s.enter("var z", "! 7; ! 1 / z")
	s.shows("7", "⋮", "  2 | ! 7; ! 1 / z", "    |        ^^^^^", "⋮", "pl0>")
}

func TestAWrongLineIsRefusedAlone(t *testing.T) {
	for kind, wrong := range map[string]string{"lexical": "n := 1 $ 2;", "syntax": "n := 1 + * / 2;", "name": "n := unheard(2);", "type": "n := 'two';"} {
		t.Run(kind, func(t *testing.T) {
			s := newConversation(t)
			s.enter("var n", "begin", "n := 20;", wrong)
			v := s.shows("...>   "+wrong, "⋮", lineDropped, "...>")
			assert.Contains(t, v.text(), kind+" error:")
			s.press(up)
			s.shows(lineDropped, "...>   "+wrong)
			s.enter(ctrl('U')+"  n := n + 1;", "! 2 * n", "end")
			s.shows("...>   ! 2 * n", "...> end", "42", "pl0>")
		})
	}
}

func TestTheEntryOfAMetacommandIsJudgedLineByLineToo(t *testing.T) {
	s := newConversation(t)
	s.enter(":time begin", "nobody := 1")
	s.shows(lineDropped, "...>")
	s.answer(ctrl('C'))
	s.enter(":postfix nobody +", "1") // a view takes it for a variable
	s.shows("nobody 1 +", "pl0>")
}

func TestOnlyAMetacommandThatLooksLeavesTheEntryOpen(t *testing.T) {
	s := newConversation(t)
	s.enter("const c = 6", "! c *", ":list", "7")
	s.shows("...>   :list", "const c = 6", "...>   7", "42", "pl0>")
	s.enter("! c *", ":undo")
	s.shows("the whole entry was dropped; Up brings it back", "took back const c = 6", "pl0>")
}

func TestAMissingSemicolonIsOffered(t *testing.T) {
	s := newConversation(t)
	s.enter("begin", "! 1", "! 2")
	s.shows(`press Enter to add the ";" and go on`, "...>   ! 2")
	s.enter("", "end", ":list")
	s.shows("1", "2", "pl0> :list", "begin", "  ! 1;", "  ! 2", "end", "pl0>")
}

func TestAMistakeThatNoLastLineMendsDropsTheEntry(t *testing.T) {
	s := newConversation(t)
	s.enter("procedure p;", "begin", "call later", "end;")
	s.shows("the whole entry was dropped; Up brings it back", "pl0>")
	s.press(up)
	s.shows("pl0> procedure p;", "...> begin", "...>   call later", "...> end;")
}

func TestLinesAreIndentedAndEndStepsBack(t *testing.T) {
	s := newConversation(t)
	s.enter("procedure p;", "var i, ending;", "begin", "for i := 1 to 2 do", "begin", "if odd i then", "! 1", "else", "! 2 +", "3;",
		"ending := 1", "end;", "repeat", "i := 0", "until true", "end;")
	s.shows(
		"pl0> procedure p;",
		"...> var i, ending;",
		"...> begin",
		"...>   for i := 1 to 2 do",
		"...>   begin",
		"...>     if odd i then",
		"...>       ! 1",
		"...>     else",
		"...>       ! 2 +",
		"...>         3;",
		"...>     ending := 1",
		"...>   end;",
		"...>   repeat",
		"...>     i := 0",
		"...>   until true",
		"...> end;",
		"pl0>")
}

func TestAComparisonGetsANote(t *testing.T) {
	s := newConversation(t)
	s.enter("var x", "x = 5", "5 = x")
	s.shows("pl0> x = 5", "false", `"=" compares; ":=" assigns`, "pl0> 5 = x", "false", "pl0>")
}

func TestWarningsShow(t *testing.T) {
	s := newConversation(t)
	s.enter("7 // 2")
	assert.Contains(t, s.shows("7", "pl0>").text(), "warning:")
}

func TestReadPromptsByNameAndAsksAgain(t *testing.T) {
	s := newConversation(t)
	s.enter("var age", "? age", "old", "21 99", "age * 2")
	s.shows("age? old", `pl0i: cannot read "age": "old" is not an integer`, "age? 21 99", "pl0> age * 2", "42", "pl0>")
	s.enter("? age")
	s.shows("age?") // the 99 is not kept for a later entry
}

func TestCtrlDEndsOnlyTheProgramsInput(t *testing.T) {
	s := newConversation(t)
	s.enter("var n, sum", "while not eof do begin ? n; sum += n end", "1 2", "3")
	s.answer(ctrl('D'))
	s.enter("sum")
	s.shows("6", "pl0>")
}

func TestAProgramFilePromptsForItsInput(t *testing.T) {
	t.Parallel()
	box := clitest.New(t)
	box.Write("double.pl0", "var n; begin ? n; ! 2 * n end.")
	s := newTTY(t, box, 80, 24).start("double.pl0")
	s.shows("n?")
	s.press("21\r")
	s.shows("n? 21", "42")
	s.exits(0)
	assert.NoDirExists(t, stateFolder(box))
}

func TestOutputWithNoLineEndSurvivesThePrompt(t *testing.T) {
	s := newConversation(t)
	s.enter("var n", "begin write('Enter n:'); ? n; writeln; write('done') end", "1")
	s.shows("Enter n: 1", "", "done", "pl0>")
}

func TestAPasteGoesAsAPipeWould(t *testing.T) {
	const program = "var\tn;\r\nif false then\r\n\t! 'a\tb'\r\nelse\r\n\t! length('a\tb');\r\n? n\r\n21\r\nbegin\r\n  ! 1;\r\n  ! m;\r\n  ! 3\r\nend\r\n2 * n\r\n"
	s := newConversation(t)
	s.press(pasted(program))
	v := s.shows("...> 2 * n", "3", `<stdin>:10:5: name error: "m" is not declared`, "⋮", "42", "pl0>")
	assert.Equal(t, 1, strings.Count(v.text(), "error"))
	assert.Contains(t, v.text(), "\n...> begin\n...>   ! 1;\n", "its own indentation is not doubled")
	assert.Equal(t, "3\n42\n", s.box.Run(program).Out)
}

func TestAPasteWithNoLastLineEndWaitsForEnter(t *testing.T) {
	s := newConversation(t)
	s.press(pasted("! 1\n! 2"))
	s.shows("pl0> ! 1", "...> ! 2")
	s.press("0\r")
	s.shows("...> ! 20", "1", "20", "pl0>")
}

func TestPromptsFromTheManualAreDropped(t *testing.T) {
	s := newConversation(t)
	s.press(pasted("pl0> begin\n...>   ! 6 * 7\n...> end\n"))
	s.shows("pl0> begin", "...>   ! 6 * 7", "...> end", "42", "pl0>")
	s.enter("pl0> 1 + 1")
	s.shows("2", "pl0>")
}

func TestAShortUnmarkedPasteKeepsItsTabsAndLines(t *testing.T) {
	s := newConversation(t)
	s.press("var\tx;\t{ one }\r\nbegin\r\n    x\t:= 42\r\nend\r\nx\r\n")
	s.shows("pl0> var    x;    { one }", "pl0> begin", "...>     x    := 42", "...> end", "pl0> x", "42", "pl0>")
}

func TestALongPasteIsTakenWhole(t *testing.T) {
	program := "var n\r" + strings.Repeat("if n < 0 then n := 0\relse\tn := n + 1;\r", 2500) + "n\r"
	for name, keys := range map[string]string{"marked": pasted(program), "unmarked": program} {
		t.Run(name, func(t *testing.T) {
			s := newConversation(t)
			s.press(keys)
			v := s.shows("2500", "pl0>")
			assert.Less(t, len(v.written), 4*len(program), "it is drawn once")
		})
	}
}

func TestTypingAheadIsShownOnceAndNotCut(t *testing.T) {
	s := newConversation(t)
	s.press("var i; for i := 1 to 20000000 do skip\r")
	s.shows("pl0> var i; for i := 1 to 20000000 do skip")
	s.press(fmt.Sprintf("length('%s') { ahead }\r", strings.Repeat("x", 6000)))
	v := s.shows("6000", "pl0>")
	assert.Equal(t, 1, strings.Count(v.written, "{ ahead }"))
}
