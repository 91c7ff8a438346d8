//go:build unix

package repl_test

import (
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"pl0i/internal/testing/clitest"
)

func TestTokensAreColouredAsTheyAreTyped(t *testing.T) {
	s := newConversation(t)
	s.press("if x then ! 12, 'if' { if")
	v := s.shows("pl0> if x then ! 12, 'if' { if")
	assert.Contains(t, v.written, "\x1b[35mif\x1b[0m x \x1b[35mthen\x1b[0m ! \x1b[36m12\x1b[0m, \x1b[32m'if'\x1b[0m \x1b[2m{ if\x1b[0m")
	s.enter("")
	s.answer(ctrl('C'))
	s.enter("{ a comment that goes on")
	s.press("while }")
	assert.Contains(t, s.shows("...> while }").written, "\x1b[2mwhile }\x1b[0m")
}

func TestColourIsHonouredAndFollowsTheTheme(t *testing.T) {
	for _, c := range []struct {
		env, flag string
		coloured  bool
	}{
		{"TERM=screen", "auto", true},
		{"CI=true", "auto", true},
		{"NO_COLOR=1", "auto", false},
		{"NO_COLOR=1", "always", true},
		{"TERM=xterm-256color", "never", false},
	} {
		t.Run(c.env+" "+c.flag, func(t *testing.T) {
			t.Parallel()
			box := clitest.New(t)
			box.Env = append(box.Env, c.env)
			s := converse(t, box, "--color", c.flag)
			s.enter("var x", ":vars", "x + y")
			written := s.look().written
			codes := regexp.MustCompile(`\x1b\[[\d;]*m`).FindAllString(written, -1)
			assert.Equal(t, c.coloured, len(codes) > 0)
			for _, code := range codes {
				assert.Regexp(t, `^\x1b\[(0|1|2|(1;)?3[1-6])m$`, code, "no black, no white, no background")
			}
			assert.NotRegexp(t, `\x1b\]|\x1b\[6n`, written, "it asks the terminal nothing")
		})
	}
}

func TestADumbTerminalGetsPlainLines(t *testing.T) {
	t.Parallel()
	box := clitest.New(t)
	box.Env = append(box.Env, "TERM=dumb")
	s := converse(t, box)
	s.enter("var n", "begin", "? m;", "? n", "! n", "", "end", "42")
	s.shows("...> [? m;] ? n", "⋮", "...> [! n]", "...> end", "n? 42", "42", "pl0>")
	s.enter("begin")
	s.answer(ctrl('C'))
	s.enter("begin")
	s.answer(ctrl('D'))
	s.enter("n")
	s.shows("pl0> n", "42", "pl0>")
	s.press(ctrl('D'))
	s.exits(0)
	assert.NotContains(t, s.look().written, "\x1b")
}

func TestRedirectedOutputGetsOnlyResults(t *testing.T) {
	t.Parallel()
	box := clitest.New(t)
	s := newTTY(t, box, 80, 24).run("/bin/sh", "-c", "pl0i >out; sed 's/^/out: /' out")
	s.press("6 * 7\r", ctrl('D'))
	v := s.shows("6 * 7", "out: 42")
	assert.NotContains(t, v.written, "\x1b")
	s.exits(0)
	assert.NoDirExists(t, stateFolder(box))
}

func TestRedirectedErrorsAreNotColoured(t *testing.T) {
	t.Parallel()
	s := newTTY(t, clitest.New(t), 80, 24).run("/bin/sh", "-c", "pl0i 2>errors; cat errors; echo done")
	s.shows("pl0>")
	s.enter("nobody")
	s.press(ctrl('D'))
	assert.Contains(t, s.shows("done").written, "<stdin>:1:1: name error: \"nobody\" is not declared\r\n  1 | nobody\r\n")
}

func TestEverythingFitsFortyColumns(t *testing.T) {
	t.Parallel()
	box := clitest.New(t)
	s := converse(t, box, "--color", "never")
	s.resize(40, 50)
	s.enter("var primes: array[1..30] of integer")
	for _, line := range []string{":vars", ":symbols", ":trace 100 * (200 + 300)", ":help", ":help keys", ":help save", ":demo", "else", "prmes[1] := 2"} {
		before := len(s.look().written)
		s.enter(line)
		rows := strings.Split(s.look().written[before:], "\r\n")
		for _, row := range rows[1 : len(rows)-1] {
			assert.LessOrEqual(t, len([]rune(row)), 40, "after %s: %s", line, row)
		}
	}
}
