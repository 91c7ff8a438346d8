// Package clitest lets tests use pl0i as a user does: it builds the real binary
// once, and gives each test a home and a folder of its own to run it in.
package clitest

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
)

const (
	binaryVariable = "PL0I_TEST_BINARY"
	// patience only keeps a hang from lasting; it measures nothing.
	patience = 2 * time.Minute
)

// Main is a package's TestMain: it builds pl0i and runs the tests.
func Main(m *testing.M) {
	if Binary() != "" { // a worker of the fuzzer
		m.Run()
		return
	}
	folder, err := os.MkdirTemp("", "pl0i-test")
	if err != nil {
		panic(err)
	}
	defer os.RemoveAll(folder)
	binary := filepath.Join(folder, "pl0i")
	if out, err := exec.Command("go", "build", "-o", binary, "pl0i").CombinedOutput(); err != nil {
		panic(fmt.Sprintf("building pl0i: %v\n%s", err, out))
	}
	if err := os.Setenv(binaryVariable, binary); err != nil {
		panic(err)
	}
	m.Run()
}

// Binary returns the path of the program that Main built.
func Binary() string { return os.Getenv(binaryVariable) }

// A Sandbox is an empty working folder inside an empty home.
type Sandbox struct {
	Dir string
	Env []string // with pl0i on the PATH

	t *testing.T
}

// New returns a sandbox that goes when the test ends.
func New(t *testing.T) *Sandbox {
	home := t.TempDir()
	s := &Sandbox{Dir: filepath.Join(home, "work"), t: t, Env: []string{
		"PATH=" + filepath.Dir(Binary()) + string(os.PathListSeparator) + os.Getenv("PATH"),
		"HOME=" + home, "XDG_STATE_HOME=" + filepath.Join(home, "state"), "LC_ALL=C.UTF-8",
	}}
	require.NoError(t, os.Mkdir(s.Dir, 0o755))
	return s
}

// Write creates a file in the sandbox.
func (s *Sandbox) Write(name, content string) {
	require.NoError(s.t, os.WriteFile(filepath.Join(s.Dir, name), []byte(content), 0o644))
}

// A Result is what a command printed, and its exit status.
type Result struct {
	Out, Err string
	Status   int
}

// Run runs pl0i with arguments and standard input.
func (s *Sandbox) Run(input string, args ...string) Result { return s.run(input, Binary(), args...) }

// Shell runs a bash script. The test is skipped if it names a tool that is not installed.
func (s *Sandbox) Shell(input, script string) Result {
	for _, tool := range regexp.MustCompile(`\b(bash|dot -T|iconv|python3)`).FindAllString("bash "+script, -1) {
		if _, err := exec.LookPath(strings.Fields(tool)[0]); err != nil {
			s.t.Skip(err)
		}
	}
	return s.run(input, "bash", "-o", "pipefail", "-c", script)
}

func (s *Sandbox) run(input, program string, args ...string) Result {
	ctx, cancel := context.WithTimeout(s.t.Context(), patience)
	defer cancel()
	var out, errOut bytes.Buffer
	command := exec.CommandContext(ctx, program, args...)
	command.Dir, command.Env, command.WaitDelay = s.Dir, s.Env, 5*time.Second
	command.Stdin, command.Stdout, command.Stderr = strings.NewReader(input), &out, &errOut
	err := command.Run()
	require.NoError(s.t, ctx.Err(), "it hangs")
	if _, exited := errors.AsType[*exec.ExitError](err); !exited {
		require.NoError(s.t, err)
	}
	return Result{out.String(), errOut.String(), command.ProcessState.ExitCode()}
}
