//go:build unix

package repl_test

import (
	"strings"
	"testing"
)

func TestCtrlCStopsTheProgramAndNotTheDebugger(t *testing.T) {
	s := newConversation(t)
	s.enter("var n := 1", ":debug "+endless)
	s.press("continue", "\r")
	s.shows("started")
	s.press(ctrl('C'))
	s.await("the debugger's prompt", func(v view) bool { return strings.HasSuffix(v.text(), "^\ndebug>") })
	s.enter("print n * 100")
	s.shows("200", "debug>")
	s.press(ctrl('C'))
	s.shows(`Ctrl-D or "quit" leaves the debugger`, "debug>")
	s.enter("quit", "n")
	s.shows("1", "pl0>")
}
