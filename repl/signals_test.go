//go:build unix

package repl_test

import (
	"os/exec"
	"regexp"
	"strings"
	"syscall"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"pl0i/internal/testing/clitest"
)

const (
	endless   = "begin n := 2; ! 'started'; while true do skip end"
	takenBack = "the entry was taken back: no variable has changed"
)

func TestCtrlCStopsAnEntryAndTakesItBack(t *testing.T) {
	s := newConversation(t)
	s.enter("var n := 1")
	s.press(endless, "\r")
	s.shows("started")
	s.press(ctrl('C'))
	assert.Contains(t, s.shows(takenBack, "pl0>").text(), "<stdin>:2:28: runtime error: interrupted")
	s.enter("n")
	s.shows("1", "pl0>")
}

func TestCtrlCThatComesWithTheEntryStopsItToo(t *testing.T) {
	s := newConversation(t)
	s.enter("var n")
	s.press(endless, "\r", ctrl('C'))
	s.shows(takenBack, "pl0>")
}

func TestCtrlCDropsTheRestOfAPaste(t *testing.T) {
	s := newConversation(t)
	s.press(pasted("var n\n" + endless + "\nn := 3\nn := 4\n"))
	s.shows("started")
	s.press(ctrl('C'))
	s.shows(takenBack, "not run: the last 2 lines of the paste", "pl0>")
	s.enter("n")
	s.shows("0", "pl0>")
}

func TestCtrlCAtAPromptNeverEndsTheConversation(t *testing.T) {
	s := newConversation(t)
	s.answer(ctrl('C'))
	s.shows("pl0> ^C", "Ctrl-D or :quit leaves pl0i", "pl0>")

	s.enter("var n := 1", "begin n := 2; ? n end")
	s.answer(ctrl('C'))
	s.shows("n? ^C", "⋮", takenBack, "pl0>")

	s.enter("begin", "n := 3;")
	s.answer("n := " + ctrl('C'))
	s.shows("the entry was dropped; Up brings it back", "pl0>")
	s.press(up)
	s.shows("pl0> begin", "...>   n := 3;", "...>   n :=")
	s.press(ctrl('C'), "n\r")
	s.shows("pl0> n", "1", "pl0>")
}

func TestASilentEntryGetsAStatusLineThatGoesAgain(t *testing.T) {
	s := newConversation(t)
	s.press("while true do skip\r")
	status := regexp.MustCompile(`skip\n running for \d+s; Ctrl-C stops it$`)
	s.await(status.String(), func(v view) bool { return status.MatchString(v.text()) })
	s.press(ctrl('C'))
	assert.NotContains(t, s.shows(takenBack, "pl0>").text(), "Ctrl-C stops it")
}

func TestEveryWayOutRestoresTheTerminal(t *testing.T) {
	for name, keys := range map[string]string{"Ctrl-D": ctrl('D'), ":quit": ":quit\r", "exit": "exit\r", "NUL": "\x00:q\r\x00", "typed ahead": "1 / 0\r" + ctrl('D')} {
		t.Run(name, func(t *testing.T) {
			s := newConversation(t)
			s.press(keys)
			s.exits(0)
		})
	}
	for _, signal := range []syscall.Signal{syscall.SIGTERM, syscall.SIGHUP, syscall.SIGQUIT} {
		for state, keys := range map[string]string{"at the prompt": "! 'started'\r", "running": "var n; " + endless + "\r"} {
			t.Run(signal.String()+" "+state, func(t *testing.T) {
				s := newConversation(t)
				s.press(keys)
				s.await("its output", func(v view) bool { return strings.Contains(v.text(), "\nstarted") })
				require.NoError(t, s.command.Process.Signal(signal))
				s.exits(128 + int(signal))
			})
		}
	}
}

func TestCtrlDInAnOpenEntryDropsOnlyThat(t *testing.T) {
	s := newConversation(t)
	s.enter("begin")
	s.answer(ctrl('D'))
	s.shows("the entry was dropped; Up brings it back", "pl0>")
}

func TestKeysFromBeforeTheStartCount(t *testing.T) {
	t.Parallel()
	s := newTTY(t, clitest.New(t), 80, 24)
	s.press("6 * 7\r", ctrl('D'))
	s.shows("6 * 7")
	s.start().exits(0)
	s.shows("pl0> 6 * 7", "42", "pl0>")
}

func TestCtrlZAndFg(t *testing.T) {
	t.Parallel()
	if _, err := exec.LookPath("bash"); err != nil {
		t.Skip(err)
	}
	box := clitest.New(t)
	box.Env = append(box.Env, "PS1=$ ")
	s := newTTY(t, box, 80, 50).run("bash", "--norc", "--noediting")
	s.shows("$")
	s.enter("pl0i", "var n := 1")

	s.press("n + ", ctrl('Z'))
	s.shows("pl0> var n := 1", "pl0> n +", "⋮", "$")
	s.press("fg\r")
	s.shows("$ fg", "pl0i", "pl0> n +") // the terminal echoes again
	s.enter("41")
	s.shows("pl0> n + 41", "42", "pl0>")

	s.press(endless, "\r")
	s.shows("started")
	s.press(ctrl('Z'))
	s.shows("$")
	s.press("fg\r")
	s.await("the status line", func(v view) bool { return strings.Contains(v.text(), "$ fg\npl0i\n running for") })
	s.press(ctrl('C'))
	s.shows(takenBack, "pl0>")
	s.press(ctrl('D'))
	s.shows("pl0>", "$")
}

func TestCtrlZWithNoShellToWakeItIsIgnored(t *testing.T) {
	s := newConversation(t)
	s.press("6 *", ctrl('Z'), " 7\r")
	s.shows("42", "pl0>")
}
