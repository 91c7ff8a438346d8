// Picture types a short conversation into ./pl0i in tmux, and prints the screen
// as SVG. It is run from the project's root by "make picture".
package main

import (
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"time"
)

const columns = 80

var conversation = []string{
	"var count := 6",
	"function square(n);",
	"return n * n;",
	"! square(cuont) + 6",
	":trace 18 - 2 * (4 + count / 3)",
}

func main() {
	log.SetFlags(0)
	screen, err := converse()
	if err != nil {
		log.Fatal(err)
	}
	fmt.Print(draw(screen))
}

// A terminal is a tmux server of our own, named by its socket.
type terminal string

func (t terminal) tmux(args ...string) (string, error) {
	out, err := exec.Command("tmux", append([]string{"-u", "-f", os.DevNull, "-S", string(t)}, args...)...).CombinedOutput()
	if err != nil {
		return "", fmt.Errorf("tmux %s: %w: %s", args[0], err, out)
	}
	return string(out), nil
}

func converse() (screen string, err error) {
	scratch, err := os.MkdirTemp("", "pl0i-picture")
	if err != nil {
		return "", err
	}
	defer os.RemoveAll(scratch)
	t := terminal(filepath.Join(scratch, "socket"))
	if _, err := t.tmux("new-session", "-d", "-x", fmt.Sprint(columns), "-y", "50", "env", "XDG_STATE_HOME="+scratch, "./pl0i", "--color=always"); err != nil {
		return "", err
	}
	defer func() { _, _ = t.tmux("kill-server") }() // it may have ended already
	for typed, line := range conversation {
		if _, err := t.awaitPrompts(typed + 1); err != nil {
			return "", err
		}
		if _, err := t.tmux("send-keys", "-l", line+"\r"); err != nil {
			return "", err
		}
	}
	return t.awaitPrompts(len(conversation) + 1)
}

// awaitPrompts returns the screen, with its colours, once it shows count prompts.
func (t terminal) awaitPrompts(count int) (string, error) {
	for range 200 {
		screen, err := t.tmux("capture-pane", "-p", "-e")
		if err != nil || strings.Count(screen, "pl0>")+strings.Count(screen, "...>") >= count {
			return strings.TrimRight(screen, "\n"), err
		}
		time.Sleep(50 * time.Millisecond)
	}
	return "", fmt.Errorf("prompt %d never came", count)
}
