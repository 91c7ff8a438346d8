package parser_test

import (
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"pl0i/eval"
	"pl0i/internal/text/diag"
	"pl0i/internal/text/source"
	"pl0i/lexer"
	"pl0i/parser"
)

// A mutant is a program with one token deleted, or swapped with the next.
type mutant struct {
	content string
	change  string
	offset  int // of the change
}

// mutants returns about most of them, evenly spread.
func mutants(content string, most int) []mutant {
	tokens := slices.DeleteFunc(slices.Collect(lexer.Tokens(content)), func(t lexer.Token) bool { return t.Kind == lexer.Comment })
	var all []mutant
	for i := 0; i < len(tokens); i += 1 + 2*len(tokens)/most {
		t := tokens[i]
		before := content[:t.Span.Start]
		all = append(all, mutant{join(before, content[t.Span.End:]), "delete " + t.Text, t.Span.Start})
		if i+1 < len(tokens) {
			u := tokens[i+1]
			swapped := join(before, u.Text, content[t.Span.End:u.Span.Start], t.Text, content[u.Span.End:])
			all = append(all, mutant{swapped, "swap " + t.Text + " " + u.Text, t.Span.Start})
		}
	}
	return all
}

// join keeps neighbours from melting into one token, which would be a second change.
func join(pieces ...string) string {
	text := ""
	for _, piece := range pieces {
		if text != "" && piece != "" && text[len(text)-1] > ' ' && piece[0] > ' ' {
			text += " "
		}
		text += piece
	}
	return text
}

// mistakes returns all the errors in a file, be it a program or a script.
// It leaves the empty session as it is.
func mistakes(empty *eval.Session, text *source.Text) diag.List {
	if parser.IsProgram(text) {
		return diag.From(judge(empty, parser.Program(text)))
	}
	session := eval.New(eval.Options{})
	var all diag.List
	for lines := text.Lines(); ; {
		entry, err := parser.Entry(context.Background(), lines, session.ParserOptions())
		if err != nil {
			return all
		}
		_, errs := session.Declare(entry)
		all = append(all, errs...)
	}
}

// Run with -v to see the figure, and each mutant that misses.
func TestOneMistakeGivesOneError(t *testing.T) {
	paths, err := filepath.Glob("../examples/*.pl0")
	require.NoError(t, err)
	wrong, pinned, empty := 0, 0, eval.New(eval.Options{})
	for _, path := range paths {
		original, err := source.ReadFile(t.Context(), path, source.Encoding{})
		require.NoError(t, err)
		require.Empty(t, mistakes(empty, original), path)
		for _, m := range mutants(original.Content, 80) {
			text := &source.Text{Name: filepath.Base(path), FirstLine: 1, Content: m.content}
			errs := mistakes(empty, text)
			if len(errs) == 0 {
				continue
			}
			wrong++
			changed, span := text.Line(m.offset)
			if blamed, _ := errs[0].Source.Line(errs[0].Span.Start); len(errs) == 1 && (blamed == changed || blamed == changed+1) {
				pinned++
			} else if testing.Verbose() {
				t.Logf("%s at %d %q: %s", m.change, changed, strings.TrimSpace(text.Slice(span)), fmt.Sprint([]*diag.Diagnostic(errs)))
			}
		}
	}
	require.Positive(t, wrong)
	share := 100 * float64(pinned) / float64(wrong)
	t.Logf("%d of %d wrong mutants of %d programs get one error, on that line or the next: %.1f%%", pinned, wrong, len(paths), share)
	assert.GreaterOrEqual(t, share, 90.0)
}
