package meta

import (
	"context"
	"fmt"
	"io"
	"strings"

	"pl0i/eval"
	"pl0i/history"
	"pl0i/internal/runtime/textio"
	"pl0i/internal/script"
	"pl0i/internal/text/diag"
	"pl0i/internal/text/source"
	"pl0i/internal/text/style"
	"pl0i/parser"
)

// transcript runs the example of a command in a session of its own, and returns
// the lines as they would stand at a terminal. So no example can go stale.
func (c command) transcript(ctx context.Context, width int) string {
	if c.shown != "" {
		return c.shown
	}
	var screen strings.Builder
	output, files := textio.NewOutput(&screen), map[string]string{}
	input := &textio.Input{}
	shell := &Shell{
		Session: eval.Attach(input, output, 0), Input: input, Output: output, Sheet: style.Sheet{Width: width},
		Interactive: true, Typed: &history.Typed{}, Interruptible: context.WithCancel, Survives: func(error) bool { return false },
		WriteFile: func(path, content string) error {
			files[path] = content
			return nil
		},
		ReadFile: func(_ context.Context, path string) (*source.Text, error) {
			return &source.Text{Name: path, FirstLine: 1, Content: files[path]}, nil
		},
	}
	prompt, typed := "", (&source.Text{Content: c.example}).Lines()
	input.Prompt = func(name string) { prompt = textio.PromptFor(name) }
	input.Lines = source.NewLines("<stdin>", 1, func(ctx context.Context) (string, error) {
		line, err := typed.Next(ctx)
		if err == nil {
			_, _ = shell.Typed.Add(line) // it has no file that could fail
			_, err = fmt.Fprintln(output, prompt+line)
		}
		return line, err
	})
	walker := script.Walker{Session: shell, Entry: shell.Run, Command: shell.Do}
	shell.Load = walker.Load
	var err error
	for err == nil {
		prompt = "pl0> "
		err = walker.Step(ctx, Reader{Lines: input.Lines, Entry: parser.Entry})
	}
	_ = output.Flush() // a builder takes everything
	if err != io.EOF && err != ErrQuit {
		screen.WriteString(diag.Render(err, shell.Sheet))
	}
	return strings.TrimSuffix(screen.String(), "\n")
}
