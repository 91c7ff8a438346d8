//go:build unix

package repl_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"pl0i/internal/testing/clitest"
)

// withEditor has an editor that shows its file, and then changes it by the sed script that is typed.
func withEditor(t *testing.T) *tty {
	t.Parallel()
	box := clitest.New(t)
	box.Write("my editor", `cat "$2"; printf 'sed? '; read script && sed "$script" "$2" >changed && cp changed "$2"`)
	box.Env = append(box.Env, "VISUAL=sh 'my editor' --wait", "EDITOR=false")
	return converse(t, box)
}

func TestEditOpensTheLastEntry(t *testing.T) {
	s := withEditor(t)
	s.enter("begin", "! 6 * 6 { note }", "end", ":edit", "s/6 {/7 {/")
	s.shows("pl0> :edit", "begin", "  ! 6 * 6 { note }", "end", "sed? s/6 {/7 {/", "42", "ran the edited text", "pl0>")
	s.press(up)
	s.shows("pl0> begin", "...>   ! 6 * 7 { note }", "...> end")
}

func TestEditKeepsAVersionWithAnError(t *testing.T) {
	s := withEditor(t)
	s.enter("function f; return 1;", "var later", ":edit f", "s/1/41 + one/")
	assert.Contains(t, s.look().text(), `":edit" opens this version again`)
	s.enter("f")
	s.shows("1", "pl0>")

	s.enter("const one = 1", ":edit", "")
	s.shows("function f; return 41 + one;", "sed?", "ran the edited text", "pl0>")
	s.enter("f")
	s.shows("42", "pl0>")
}

func TestEditRunsNothingUnlessTheTextChanged(t *testing.T) {
	s := withEditor(t)
	s.enter("var n", "n := 42", ":edit n", "")
	s.shows("nothing was changed, so nothing was run", "pl0>")
	s.enter(":edit n")
	s.answer(ctrl('D')) // the editor fails
	assert.Contains(t, s.look().text(), "exit status 1")
	s.enter("n")
	s.shows("42", "pl0>")
}
