package command

import (
	"cmp"
	"fmt"
	"os"
	"os/exec"
	"syscall"

	"golang.org/x/sys/windows"
)

func shellFor(script string) *exec.Cmd {
	shell := exec.Command(cmp.Or(os.Getenv("ComSpec"), "cmd.exe"))
	// Go's own quoting of arguments is not that of cmd.
	shell.SysProcAttr = &syscall.SysProcAttr{CmdLine: `cmd /d /s /c "` + script + `"`}
	return shell
}

func quote(path string) string { return `"` + path + `"` }

// startGroup starts shell in a job, which its children join. The function that it returns ends them all.
func startGroup(shell *exec.Cmd) (func(), error) {
	job, err := windows.CreateJobObject(nil, nil)
	if err != nil {
		return nil, err
	}
	if err := shell.Start(); err != nil {
		_ = windows.CloseHandle(job)
		return nil, err
	}
	// These fail if the shell has ended already, which leaves nothing to do.
	_ = shell.Process.WithHandle(func(process uintptr) { _ = windows.AssignProcessToJobObject(job, windows.Handle(process)) })
	return func() {
		_ = windows.TerminateJobObject(job, 1)
		_ = windows.CloseHandle(job)
		_ = shell.Process.Kill()
	}, nil
}

// crashOf names the exception that ended the command, if one did.
func crashOf(state *os.ProcessState) string {
	if status := uint32(state.ExitCode()); status>>16 == 0xC000 {
		return fmt.Sprintf("exception %#X", status)
	}
	return ""
}
