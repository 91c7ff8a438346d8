//go:build unix

package cli_test

import (
	"bufio"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/creack/pty"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"pl0i/internal/testing/clitest"
)

// The compiler holds a named pipe open, so the pipe's end shows that it is gone.
func TestVerifyShowsProgressAndASignalLeavesNothingBehind(t *testing.T) {
	for _, signal := range []os.Signal{os.Interrupt, syscall.SIGTERM} {
		sandbox, temporary := clitest.New(t), t.TempDir()
		require.NoError(t, syscall.Mkfifo(filepath.Join(sandbox.Dir, "pipe"), 0o600))
		// It compiles the first program, and hangs on the next.
		compiler := `if [ -e seen ]; then { echo started; sleep 1000; } > pipe; fi; touch seen; pl0i show pcode {}`
		verify := exec.CommandContext(t.Context(), clitest.Binary(), "verify", "--timeout", "100", "--compiler", compiler)
		verify.Dir, verify.Env = sandbox.Dir, append(sandbox.Env, "TMPDIR="+temporary)
		terminal, err := pty.Start(verify)
		require.NoError(t, err)
		defer terminal.Close()
		screen := make(chan string)
		go func() {
			shown, _ := io.ReadAll(terminal) // it ends with an error when pl0i does
			screen <- string(shown)
		}()

		pipe, err := os.Open(filepath.Join(sandbox.Dir, "pipe"))
		require.NoError(t, err)
		defer pipe.Close()
		_, err = bufio.NewReader(pipe).ReadString('\n')
		require.NoError(t, err)
		require.NoError(t, verify.Process.Signal(signal))
		assert.Error(t, verify.Wait())
		_, err = io.ReadAll(pipe)
		require.NoError(t, err)

		assert.Contains(t, <-screen, strings.Repeat("░", 20)+" learning")
		left, err := os.ReadDir(temporary)
		require.NoError(t, err)
		assert.Empty(t, left)
	}
}
