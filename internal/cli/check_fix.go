package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/aymanbagabas/go-udiff"

	"pl0i/history"
	"pl0i/internal/check/lint"
	"pl0i/internal/text/diag"
	"pl0i/internal/text/source"
	"pl0i/repl"
)

// mend writes or shows the fixes of a file, and returns what is still wrong with it.
func (c *fileChecker) mend(ctx context.Context, path string, text *source.Text) (diag.List, error) {
	mending, err := lint.Mend(ctx, text, c.options)
	if err != nil || len(mending.Fixed) == 0 {
		return mending.Left, err
	}
	if c.diff {
		if err := c.printDiff(path, text, mending); err != nil || mending.Left.HasError() {
			return mending.Left, err
		}
		return nil, repl.ErrReported // the file is as wrong as it was
	}
	_, _, content, err := c.mended(path, mending)
	if err == nil {
		err = history.SaveText(path, true, string(content))
	}
	if err != nil {
		return nil, fmt.Errorf("cannot fix %s: %w", path, err)
	}
	for _, d := range mending.Fixed {
		if mended, spans := d.Mended(); !c.asJSON {
			quote := diag.Quote(mended, spans[0], c.console.Sheet)
			if _, err := fmt.Fprintf(c.console.Output, "%s: fixed: %s\n%s", diag.Place(d.Source, d.Span), source.Escape(d.Message), quote); err != nil {
				return mending.Left, err
			}
		}
	}
	return mending.Left, nil
}

// mended returns the file's text with its own line ends, before and after, and its new bytes.
func (c *fileChecker) mended(path string, mending lint.Mending) (before, after string, content []byte, err error) {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return "", "", nil, errors.New("it is not a regular file")
	}
	raw, err := os.ReadFile(path)
	if err != nil {
		return "", "", nil, err
	}
	var changed error
	content, err = c.console.Encoding.Recode(raw, func(saved string) string {
		before = saved
		after, changed = mending.Apply(saved)
		return after
	})
	return before, after, content, errors.Join(err, changed)
}

func (c *fileChecker) printDiff(path string, text *source.Text, mending lint.Mending) error {
	before, after, _, err := c.mended(path, mending)
	if err != nil || path == "-" || !strings.Contains(before, "\n") { // a diff's lines end in LF or CRLF
		before = text.Content
		if after, err = mending.Apply(before); err != nil {
			return err
		}
	}
	patch := udiff.Unified(text.Name, text.Name, before, after)
	if c.console.Sheet.Width > 0 { // a terminal, and not "patch", reads it
		patch = source.EscapeLines(strings.ReplaceAll(patch, "\r\n", "\n"))
	}
	_, err = io.WriteString(c.console.Output, patch)
	return err
}
