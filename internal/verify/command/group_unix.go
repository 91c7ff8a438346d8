//go:build unix

package command

import (
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strings"
	"sync"
	"syscall"
)

func shellFor(script string) *exec.Cmd {
	return exec.Command("/bin/sh", "-c", "ulimit -c 0; "+script) // a crash is to leave no core file
}

var needsNoQuotes = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^[\w/.-]+$`)
})

// quote leaves a plain path bare, so that it may also stand inside the user's own quotes.
func quote(path string) string {
	if needsNoQuotes().MatchString(path) {
		return path
	}
	return "'" + strings.ReplaceAll(path, "'", `'\''`) + "'"
}

// startGroup starts shell in a session of its own, where it has no terminal to
// wait on. The function that it returns ends all the processes of its group.
func startGroup(shell *exec.Cmd) (func(), error) {
	shell.SysProcAttr = &syscall.SysProcAttr{Setsid: true}
	return func() {
		_ = syscall.Kill(-shell.Process.Pid, syscall.SIGKILL) // it fails if none is left
	}, shell.Start()
}

// crashOf names the signal that ended the command, if one did. A shell reports
// its child's as a status above 128.
func crashOf(state *os.ProcessState) string {
	if status, ok := state.Sys().(syscall.WaitStatus); ok && status.Signaled() {
		return status.Signal().String()
	}
	signal := syscall.Signal(state.ExitCode() - 128)
	if slices.Contains([]syscall.Signal{syscall.SIGILL, syscall.SIGTRAP, syscall.SIGABRT, syscall.SIGBUS, syscall.SIGFPE, syscall.SIGKILL, syscall.SIGSEGV}, signal) {
		return signal.String()
	}
	return ""
}
