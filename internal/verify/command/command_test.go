//go:build unix

package command

import (
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// patience only keeps a hang from lasting; it measures nothing.
const patience = time.Minute

func TestTheProgramAndItsInputReachTheCommand(t *testing.T) {
	folder := filepath.Join(t.TempDir(), "it's $(here)")
	require.NoError(t, os.Mkdir(folder, 0o755))
	t.Setenv("TMPDIR", folder)
	for line, want := range map[Line]string{
		"cat":                      "program\n",
		"cat {} -":                 "program\ninput\n",
		"cat {} > {out}; echo no":  "program\n",
		`printf '\033[1ma\r\nb\n'`: "a\nb\n",
		"echo {}":                  "t.pl0\n",
	} {
		outcome, err := line.Run(t.Context(), Job{Program: "program\n", Input: "input\n", Limit: patience})
		require.NoError(t, err)
		assert.Equal(t, want, outcome.Listing, line)
	}
	left, err := os.ReadDir(folder)
	require.NoError(t, err)
	assert.Empty(t, left)
}

func TestEachEndIsNamed(t *testing.T) {
	for line, want := range map[Line]End{
		"exit 255":                    Exited,
		"kill -SEGV $$":               Crashed,
		"sh -c 'kill -ABRT $$'; exit": Crashed,
		"yes":                         Flooded,
		"yes >&2":                     Flooded,
		"head -c 5000000 /dev/zero > {out}; sleep 100": Flooded,
	} {
		outcome, err := line.Run(t.Context(), Job{Limit: patience})
		require.NoError(t, err)
		assert.Equal(t, want, outcome.End, line)
		assert.LessOrEqual(t, len(outcome.Listing), MostOutput)
	}
}

// A child holds a named pipe open, so the pipe's end shows that it is gone.
func TestNoProcessOutlivesItsRun(t *testing.T) {
	ready := func(listing string) bool { return listing != "" }
	for name, c := range map[string]struct {
		rest string
		want End
	}{"exit": {"true", Exited}, "enough": {"sleep 1000", Hung}, "cancel": {"sleep 1000", Hung}} {
		t.Run(name, func(t *testing.T) {
			path := filepath.Join(t.TempDir(), "pipe")
			require.NoError(t, syscall.Mkfifo(path, 0o600))
			ended := make(chan error)
			go func() {
				pipe, err := os.Open(path)
				if err == nil {
					_, err = io.ReadAll(pipe)
				}
				ended <- errors.Join(err, pipe.Close())
			}()
			ctx, cancel := context.WithCancel(t.Context())
			defer cancel()
			job := Job{Limit: patience, Enough: func(listing string) bool {
				if name == "cancel" && ready(listing) {
					cancel()
				}
				return name == "enough" && ready(listing)
			}}
			outcome, err := Line("exec 3>"+quote(path)+"; trap '' TERM HUP; sleep 1000 & echo ready; "+c.rest).Run(ctx, job)
			if assert.Equal(t, name == "cancel", err != nil) && err == nil {
				assert.Equal(t, c.want, outcome.End)
			}
			select {
			case err := <-ended:
				assert.NoError(t, err)
			case <-time.After(patience):
				t.Fatal("the child is alive")
			}
		})
	}
}

func TestTheTimeLimitEndsARun(t *testing.T) {
	outcome, err := Line("sleep 1000").Run(t.Context(), Job{Limit: time.Millisecond})
	require.NoError(t, err)
	assert.Equal(t, Hung, outcome.End)
}
