package lab

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/rivo/uniseg"
	"github.com/spf13/pflag"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"pl0i/internal/lab/labtest"
	"pl0i/internal/runtime/textio"
	"pl0i/internal/text/diag"
	"pl0i/internal/text/style"
)

// do runs a command on a grammar's text, for a screen of 80 columns.
func do(t *testing.T, text, name string, args ...string) (string, error) {
	command, _ := Find(name)
	flags := pflag.NewFlagSet(name, pflag.ContinueOnError)
	run := command.Bind(flags)
	require.NoError(t, flags.Parse(args))
	var out strings.Builder
	call := &Call{Context: t.Context(), File: labtest.Text(text), Output: textio.NewOutput(&out), Sheet: style.Sheet{Width: 80}}
	err := run(call)
	require.NoError(t, call.Output.Flush())
	return out.String(), err
}

func readFile(t *testing.T, path string) string {
	content, err := os.ReadFile(path)
	require.NoError(t, err)
	return string(content)
}

// An outcome is the keys that the worked examples have. One that is absent stays nil.
type outcome struct {
	First, Follow, Before map[string][]string
	Table                 map[string]map[string][]string
	OK, Accepted          *bool
	Parse                 []int
	Output                []string
}

func (r outcome) sortLists() {
	sets := []map[string][]string{r.First, r.Follow, r.Before}
	for _, row := range r.Table {
		sets = append(sets, row)
	}
	for _, set := range sets {
		for _, list := range set {
			slices.Sort(list)
		}
	}
}

func TestWorkedExamples(t *testing.T) {
	var cases []struct {
		Grammar, Command string
		K                int
		Input            *string
		Expect           map[string]json.RawMessage
	}
	require.NoError(t, json.Unmarshal([]byte(readFile(t, "testdata/cases.json")), &cases))
	for _, c := range cases {
		args := []string{"--json", "-k", strconv.Itoa(c.K)}
		if c.Input != nil {
			args = append(args, "--input", *c.Input)
		}
		name := fmt.Sprint(c.Command, " ", c.Grammar, args)
		out, err := do(t, readFile(t, filepath.Join("testdata/grammars", c.Grammar)), c.Command, args...)
		var printed map[string]json.RawMessage
		require.NoError(t, json.Unmarshal([]byte(out), &printed), name)
		var want, got outcome
		for key, value := range c.Expect {
			require.NoError(t, json.Unmarshal(fmt.Appendf(nil, "{%q: %s}", key, value), &want))
			require.NoError(t, json.Unmarshal(fmt.Appendf(nil, "{%q: %s}", key, printed[key]), &got), "%s has no %s", name, key)
		}
		want.sortLists()
		got.sortLists()
		assert.Equal(t, want, got, name)
		negative := want.Accepted != nil && !*want.Accepted || want.OK != nil && !*want.OK
		assert.Equal(t, negative, errors.Is(err, ErrNegative), name)
	}
}

func TestEveryPageFitsEightyColumns(t *testing.T) {
	paths, err := filepath.Glob("testdata/grammars/*.grammar")
	require.NoError(t, err)
	texts := []string{builtinGrammar}
	for _, path := range paths {
		texts = append(texts, readFile(t, path))
	}
	for seed := range uint64(30) {
		texts = append(texts, labtest.Random(t, seed).String())
	}
	const program = "var ident ; begin ident := ( ( ( ( ( number + ident ) ) ) ) ) * number ; ! ident end ."
	for _, text := range texts {
		for _, args := range [][]string{
			{"check"}, {"sets", "--steps", "-k", "2"}, {"ll"}, {"ll", "-k", "2"}, {"lr"}, {"lr", "--method", "lalr"}, {"automaton", "--minimal"}, {"ll", "--steps"}, {"lr", "--steps"}, {"derive", "--input", program}, {"diagram"},
			{"ll", "--input", program}, {"ll", "--descent", "--input", program}, {"lr", "--method", "lr1", "--input", program},
		} {
			out, err := do(t, text, args[0], args[1:]...)
			require.True(t, err == nil || err == ErrNegative || diag.From(err) != nil, "%v: %v", args, err)
			for line := range strings.Lines(out) {
				if uniseg.StringWidth(line) > 80 {
					t.Fatalf("%v prints\n%s\nfor\n%s", args, line, text)
				}
			}
		}
	}
}
