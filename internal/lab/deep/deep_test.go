package deep

import (
	"context"
	"encoding/json"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"pl0i/internal/text/source"
)

const examples = "../../../examples/grammars"

func text(name, content string) *source.Text {
	return &source.Text{Name: name, FirstLine: 1, Content: content}
}

// readFiles reads the first of some files, which are named a.state, b.state and so on.
func readFiles(contents ...string) (*Grammar, error) {
	return Read(text("a.state", contents[0]), false, func(path string) (*source.Text, error) {
		for i, content := range contents {
			if path == string(rune('a'+i))+".state" {
				return text(path, content), nil
			}
		}
		return nil, &source.ReadError{Name: path, Err: os.ErrNotExist}
	})
}

func load(t *testing.T, name string) *Grammar {
	open := func(path string) (*source.Text, error) { return source.ReadFile(t.Context(), path, source.Encoding{}) }
	file, err := open(filepath.Join(examples, name))
	if err != nil {
		file, err = open(filepath.Join("testdata", name))
	}
	require.NoError(t, err)
	g, err := Read(file, false, open)
	require.NoError(t, err)
	require.Empty(t, g.Warnings)
	return g
}

func parse(t *testing.T, g *Grammar, input string, options Options) *Run {
	run, err := Parse(t.Context(), g, text("in", input), options)
	require.NoError(t, err)
	return run
}

func messages(run *Run) []string {
	var all []string
	for _, d := range run.Errors {
		all = append(all, d.String())
	}
	return all
}

func TestPublishedCases(t *testing.T) {
	content, err := os.ReadFile("testdata/cases.json")
	require.NoError(t, err)
	var cases []struct {
		Grammar, Input string
		Accepted       bool
	}
	require.NoError(t, json.Unmarshal(content, &cases))
	require.NotEmpty(t, cases)
	for _, c := range cases {
		for _, backtrack := range []bool{false, true} {
			assert.Equal(t, c.Accepted, parse(t, load(t, c.Grammar), c.Input, Options{Backtrack: backtrack}).Accepted(), "%+v", c)
		}
	}
}

func TestConflicts(t *testing.T) {
	for name, want := range map[string][]string{
		"declaration.state": nil,
		"matrix.state":      nil,
		"block.state":       nil,
		"abc.state":         {`at depth 1 in the state q, each of the rules 2, 3 lets A begin with "a"`},
		"rows.state":        {"the state c rewrites at more than one depth: 2, 3, 4, 5, 6, 7, …"},
	} {
		tables, err := Tables(t.Context(), load(t, name))
		require.NoError(t, err)
		var got []string
		for _, conflict := range tables[0].Conflicts {
			got = append(got, conflict.String())
		}
		assert.Subset(t, got, want, name)
		assert.Equal(t, want == nil, Deterministic(tables), name)
	}
}

func TestTableReadsAheadAcrossTheStack(t *testing.T) {
	run := parse(t, load(t, "declaration.state"), "type type type id id id = l-int id l-int ;", Options{})
	assert.Empty(t, run.Backtracked)
	assert.Equal(t, []int{1, 2, 3, 5, 2, 3, 6, 2, 4, 7}, numbers(run.Rules()))
	assert.Contains(t, slices.Collect(run.steps(8)), Step{"declaration", "repeat", 2,
		"TYPES id id = l-int INITS ; #", "type id id id = l-int id l-int …", "6: INITS -> id INITS"})
}

func TestLongWords(t *testing.T) {
	for name, input := range map[string]string{
		"abc.state":         strings.Repeat("a ", 300) + strings.Repeat("b ", 300) + strings.Repeat("c ", 300),
		"declaration.state": strings.Repeat("type ", 100) + strings.Repeat("id ", 100) + "= " + strings.Repeat("id l-int ", 50) + ";",
		"rows.state":        strings.Repeat(strings.Repeat("a ", 30)+", ", 29) + strings.Repeat("a ", 30) + ";",
		"block.state":       "{ " + strings.Repeat("{ type id = id ; } ", 1000) + "}",
	} {
		for _, backtrack := range []bool{false, true} {
			assert.True(t, parse(t, load(t, name), input, Options{Backtrack: backtrack}).Accepted(), name)
		}
	}
}

func TestRejectionsSayWhy(t *testing.T) {
	for _, c := range [][3]string{
		{"abc.state", "a a b c c", `in:1:7: syntax error: expected "b", found "c"`},
		{"declaration.state", "type type id id l-int", `in:1:17: syntax error: expected "=", found "l-int"`},
		{"abc.state", "a b c c", `in:1:7: syntax error: expected the end of the input, found "c"`},
		{"final-cycle.state", "y", `in:1:2: syntax error: the derivation ends in the state "q", which is not final`},
		{"declaration.state", "type type id id = l-int ;", `in:1:25: syntax error: expected "l-int" or "id", found ";"`},
	} {
		assert.Equal(t, c[2:], messages(parse(t, load(t, c[0]), c[1], Options{})))
	}
}

func TestPartsRecover(t *testing.T) {
	for input, want := range map[string][]string{
		"{ type id = id ; { type id = l-int ; } }": nil,
		"{ type id = ; id = id ; type id = id ; }": {
			`in:1:13: syntax error: in declaration: expected "l-int" or "id", found ";"`,
			`in:1:20: syntax error: in matrix: expected "[", found "id"`},
		"{ { type id = id } type id = id ; }": {`in:1:18: syntax error: in declaration: expected ";", found "}"`},
		"{ { = = } type id = id id ; }": {
			`in:1:5: syntax error: expected "type" or "id" or "{" or "}", found "="`,
			`in:1:24: syntax error: in declaration: expected ";", found "id"`},
		"{ { = { ; } ; } id ; }": {
			`in:1:5: syntax error: expected "type" or "id" or "{" or "}", found "="`,
			`in:1:20: syntax error: in matrix: expected "=", found ";"`},
		"{ type id = id": {`in:1:15: syntax error: in declaration: expected ";", found the end of the input`},
	} {
		assert.Equal(t, want, messages(parse(t, load(t, "block.state"), input, Options{})), input)
	}
}

func TestSearchKeepsToItsBoundAndItsContext(t *testing.T) {
	g, err := readFiles("start: p S\n(p, S) -> (p, S A)\n(p, S) -> (p, S B)\n(p, S) -> (p, a)\n(p, A) -> (p, a)\n(p, B) -> (p, a)")
	require.NoError(t, err)
	input := text("in", strings.Repeat("a ", 60)+"b")
	_, err = Parse(t.Context(), g, input, Options{Backtrack: true, Bound: 10_000})
	assert.Equal(t, &BoundError{10_000}, err)

	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for _, backtrack := range []bool{false, true} {
		_, err = Parse(ctx, g, input, Options{Backtrack: backtrack})
		assert.ErrorIs(t, err, context.Canceled)
	}
}

func TestMistakesInTheFile(t *testing.T) {
	const start = "start: p S\n"
	for content, want := range map[string]string{
		"":                                     `1:1: syntax error: this state grammar has no "start:" line`,
		"S -> a":                               "1:1: syntax error: this line is neither a rule nor a setting",
		"strat: p S":                           `1:1: syntax error: there is no setting "strat"`,
		"start: p":                             "takes a state and a nonterminal",
		start + start:                          `2:1: syntax error: "start" is set twice`,
		start + "limit: 0":                     "2:8: syntax error: the limit is a depth",
		start + "(p, T) -> (p, a)":             `1:10: name error: the start symbol "S" has no rule`,
		start + "(p, S) (p, a)":                `this rule has no "->"`,
		start + "(p, S) -> (p, a":              `2:16: syntax error: expected ")"`,
		start + "(p, S) -> (p a)":              "2:11: syntax error: expected one state and a comma",
		start + "(p, S T) -> (p, a)":           "the left side is a state and one nonterminal",
		start + "(p, S) -> (p, ε)":             "no empty right sides",
		start + "(p, S) -> (p, a)\nuse: p x.y": "3:8: name error: cannot read x.y",
	} {
		_, err := readFiles(content)
		assert.ErrorContains(t, err, want, content)
	}
	g, err := readFiles(start + "final: qq\n(p, S) → (q, ( , ) ->) # brackets")
	require.NoError(t, err)
	assert.Equal(t, "(p, S) -> (q, ( , ) ->)", g.Rules[0].String())
	assert.EqualError(t, g.Warnings, `a.state:2:8: warning: no rule has the state "qq"`)
}

func FuzzReadAndParse(f *testing.F) {
	f.Add("start: p S\nuse: q a.state\n(p, S) -> (q, a S)\n(q, S) -> (p, ; b)\n(p, S) -> (p, b)", "a a ; b")
	f.Fuzz(func(t *testing.T, content, input string) {
		g, err := readFiles(content)
		if err != nil {
			return
		}
		if run, err := Parse(t.Context(), g, text("in", input), Options{Bound: 10_000}); err == nil {
			steps := slices.Collect(run.steps(5))
			assert.Equal(t, run.Accepted(), steps[len(steps)-1].Action == "accept")
		}
	})
}
