package repl

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"

	"pl0i/internal/text/source"
)

// edit lets the user change text in $VISUAL or $EDITOR.
func (c *conversation) edit(ctx context.Context, text string) (string, error) {
	folder, err := os.MkdirTemp("", "pl0i-")
	if err != nil {
		return "", err
	}
	defer os.RemoveAll(folder)
	path := filepath.Join(folder, "entry.pl0")
	if err := cmp.Or(os.WriteFile(path, []byte(text), 0o600), c.console.settle()); err != nil {
		return "", err
	}
	name, command := editorCommand(path)
	command.Stdout, command.Stderr = os.Stdout, os.Stderr
	if isTerminal(os.Stdin) { // a pipe holds the entries that follow
		command.Stdin = os.Stdin
	}
	if editor := c.console.editor; editor != nil {
		err = editor.Suspend(command.Run)
		c.console.screen.watch(c.console.Sheet)
	} else {
		err = command.Run()
	}
	if err != nil {
		return "", fmt.Errorf("the editor %s failed: %w", source.Quote(name), err)
	}
	// A Ctrl-C that was meant for the editor must not lose its work.
	edited, err := source.ReadFile(context.WithoutCancel(ctx), path, source.Encoding{})
	if err != nil {
		return "", err
	}
	if edited.Content != text {
		c.Remember(strings.TrimRight(edited.Content, "\n"))
	}
	return edited.Content, nil
}

// editorCommand takes the variable for a command line, such as "code --wait".
func editorCommand(path string) (name string, command *exec.Cmd) {
	name = cmp.Or(strings.TrimSpace(os.Getenv("VISUAL")), strings.TrimSpace(os.Getenv("EDITOR")))
	if runtime.GOOS != "windows" {
		name = cmp.Or(name, "vi")
		return name, exec.Command("/bin/sh", "-c", name+` "$1"`, "sh", path)
	}
	name = cmp.Or(name, "notepad")
	words := strings.Fields(name)
	if program, rest, quoted := strings.Cut(strings.TrimPrefix(name, `"`), `"`); quoted && name[0] == '"' {
		words = append([]string{program}, strings.Fields(rest)...)
	}
	return name, exec.Command(words[0], append(words[1:], path)...)
}
