//go:build unix

package repl_test

import (
	"testing"

	"pl0i/internal/testing/clitest"
)

const ownLesson = `{ Doubling }

{ First a variable,
  and its value. }
var n
? n
21

// Then twice that.
begin
  ! 2 * n
end
// That is all.
`

func TestALessonWaitsForEnterAndTakesQuestions(t *testing.T) {
	t.Parallel()
	box := clitest.New(t)
	box.Write("own.pl0", ownLesson)
	s := newTTY(t, box, 80, 50).start("demo", "own.pl0")
	s.shows("Doubling", "⋮", "First a variable, and its value.", "pl0> var n")
	s.enter("", "")
	s.shows("pl0> ? n", "n? 21")
	s.press("\r")
	s.shows("Then twice that.", "pl0> begin", "...>   ! 2 * n", "...> end")
	s.press("n := 50\r")
	s.shows("Then twice that.", "pl0> n := 50", "pl0> begin", "...>   ! 2 * n", "...> end")
	s.press("\r")
	s.shows("...> end", "100", "", "That is all.", "The lesson is over, and the session is yours.", "pl0>")
	s.press(ctrl('D'))
	s.exits(0)
}

func TestCtrlCEndsALessonAndKeepsItsSession(t *testing.T) {
	s := newConversation(t)
	s.enter(":demo tour", "", "")
	s.answer(ctrl('C'))
	s.enter("width * height")
	s.shows("The lesson is over, and the session is yours.", "pl0> width * height", "42", "pl0>")
}
