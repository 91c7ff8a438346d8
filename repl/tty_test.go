//go:build unix

package repl_test

import (
	"bufio"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"

	"github.com/creack/pty"
	"github.com/hinshun/vt10x"
	"github.com/stretchr/testify/require"
	"golang.org/x/term"

	"pl0i/internal/testing/clitest"
)

// patience only keeps a hang from lasting; it measures nothing.
const patience = time.Minute

const (
	up, down, right, left = "\x1b[A", "\x1b[B", "\x1b[C", "\x1b[D"
	home, end, del        = "\x1b[1~", "\x1b[4~", "\x1b[3~" // as tmux sends them
	wordLeft, wordRight   = "\x1b[1;5D", "\x1b[1;5C"
	backspace, altEnter   = "\x7f", "\x1b\r"
)

func ctrl(letter rune) string { return string(letter & 0x1f) }

func pasted(text string) string { return "\x1b[200~" + text + "\x1b[201~" }

// A tty is a program on a pseudo-terminal, with an emulator for its screen.
type tty struct {
	t             *testing.T
	box           *clitest.Sandbox
	master, slave *os.File
	modes         *term.State // before the program started
	command       *exec.Cmd
	changed       chan struct{}

	mutex    sync.Mutex
	emulator vt10x.Terminal
	written  strings.Builder
}

// newTTY returns a terminal that runs nothing yet.
func newTTY(t *testing.T, box *clitest.Sandbox, columns, rows int) *tty {
	master, slave, err := pty.Open()
	require.NoError(t, err)
	t.Cleanup(func() {
		slave.Close()
		master.Close()
	})
	s := &tty{t: t, box: box, master: master, slave: slave, changed: make(chan struct{}, 1), emulator: vt10x.New()}
	s.resize(columns, rows)
	s.modes, err = term.GetState(int(slave.Fd()))
	require.NoError(t, err)
	go s.listen()
	return s
}

// newConversation starts pl0i in a sandbox of its own, and waits for the prompt.
func newConversation(t *testing.T) *tty {
	t.Parallel()
	return converse(t, clitest.New(t))
}

func converse(t *testing.T, box *clitest.Sandbox, args ...string) *tty {
	s := newTTY(t, box, 80, 50).start(args...)
	s.shows("pl0>")
	return s
}

func (s *tty) start(args ...string) *tty { return s.run(clitest.Binary(), args...) }

func (s *tty) run(program string, args ...string) *tty {
	command := exec.Command(program, args...)
	command.Dir, command.Env = s.box.Dir, append([]string{"TERM=xterm"}, s.box.Env...)
	command.Stdin, command.Stdout, command.Stderr = s.slave, s.slave, s.slave
	command.SysProcAttr = &syscall.SysProcAttr{Setsid: true, Setctty: true}
	require.NoError(s.t, command.Start())
	s.command = command
	s.t.Cleanup(func() {
		_ = command.Process.Kill() // it may have ended
		_ = command.Wait()
	})
	return s
}

func (s *tty) listen() {
	for output := bufio.NewReader(s.master); ; {
		var chunk []byte
		for len(chunk) == 0 || output.Buffered() > 0 { // by runes, which the emulator wants whole
			r, _, err := output.ReadRune()
			if err != nil {
				return
			}
			chunk = append(chunk, string(r)...)
		}
		s.mutex.Lock()
		s.written.Write(chunk)
		_, _ = s.emulator.Write(chunk) // it takes any text
		s.mutex.Unlock()
		select {
		case s.changed <- struct{}{}:
		default:
		}
	}
}

func (s *tty) resize(columns, rows int) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.emulator.Resize(columns, rows)
	require.NoError(s.t, pty.Setsize(s.master, &pty.Winsize{Cols: uint16(columns), Rows: uint16(rows)}))
}

// A view is the terminal at one moment.
type view struct {
	rows    []string
	remark  string // beside a continuation prompt, and left out of its row
	cursor  vt10x.Cursor
	written string // all that the program has sent
}

func (v view) text() string { return strings.TrimRight(strings.Join(v.rows, "\n"), "\n") }

var remarkRow = regexp.MustCompile(`^\.\.\.> {5,}((inside|after|the entry) .*)$`)

func (s *tty) look() view {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	v := view{cursor: s.emulator.Cursor(), written: s.written.String()}
	for row := range strings.Lines(s.emulator.String()) {
		row = strings.TrimRight(row, " \n")
		if parts := remarkRow.FindStringSubmatch(row); parts != nil {
			row, v.remark = "...>", parts[1]
		}
		v.rows = append(v.rows, row)
	}
	return v
}

func (s *tty) await(what string, holds func(view) bool) view {
	s.t.Helper()
	for deadline := time.After(patience); ; {
		v := s.look()
		if holds(v) {
			return v
		}
		select {
		case <-s.changed:
		case <-deadline:
			s.t.Fatalf("waited for\n%s\n--- but the screen shows\n%s", what, v.text())
		}
	}
}

// shows waits until the screen ends in these rows. One that is "⋮" stands for any rows.
func (s *tty) shows(rows ...string) view {
	s.t.Helper()
	want := strings.Join(rows, "\n")
	pattern := regexp.MustCompile(`(^|\n)` + strings.ReplaceAll(regexp.QuoteMeta(want), "⋮\n", `(.*\n)*`) + `$`)
	return s.await(want, func(v view) bool { return pattern.MatchString(v.text()) })
}

func (s *tty) press(keys ...string) {
	_, err := io.WriteString(s.master, strings.Join(keys, ""))
	require.NoError(s.t, err)
}

// enter types each line, and waits for the prompt after it.
func (s *tty) enter(lines ...string) {
	s.t.Helper()
	for _, line := range lines {
		s.answer(line + "\r")
	}
}

// answer presses keys that end a line, and waits for the prompt after it.
func (s *tty) answer(keys string) {
	s.t.Helper()
	prompt := regexp.MustCompile(`^(pl0>|\.\.\.>|debug>|\w*\?|Enter \w+:)`)
	before := len(s.look().written)
	s.press(keys)
	s.await("a prompt after "+keys, func(v view) bool {
		return strings.Contains(v.written[before:], "\n") && prompt.MatchString(v.rows[v.cursor.Y]) && v.cursor.X > 1
	})
}

// exits waits for the program's end, and checks that it has left the terminal as it found it.
func (s *tty) exits(status int) {
	s.t.Helper()
	hung := time.AfterFunc(patience, func() { _ = s.command.Process.Kill() })
	defer hung.Stop()
	_ = s.command.Wait() // the status says more
	require.Equal(s.t, status, s.command.ProcessState.ExitCode(), s.look().text())
	modes, err := term.GetState(int(s.master.Fd()))
	require.NoError(s.t, err)
	require.Equal(s.t, s.modes, modes, "the terminal's modes")
	s.await("the end of marked pastes", func(v view) bool {
		return strings.Count(v.written, "\x1b[?2004h") <= strings.Count(v.written, "\x1b[?2004l")
	})
}

func (s *tty) kill() {
	require.NoError(s.t, s.command.Process.Kill())
	_ = s.command.Wait() // it says that it was killed
}

func stateFolder(box *clitest.Sandbox) string {
	return filepath.Join(filepath.Dir(box.Dir), "state", "pl0i")
}
