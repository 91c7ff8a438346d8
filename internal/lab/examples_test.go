package lab

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestExamplesDoWhatTheirCommentsSay(t *testing.T) {
	const folder = "../../examples/grammars"
	cases := map[string]struct{ command, input, want string }{
		"expr":          {"lr --method slr", "", "The grammar is SLR(1)."},
		"ambiguous":     {"check", "", "two trees:\n  n + n + n\n"},
		"dangling-else": {"check", "", "two trees:\n  if c then if c then other else other\n"},
		"assignment":    {"check", "", "It is:           LALR(1), LR(1)\n"},
		"json":          {"ll --ebnf", "{ string : [ number , null ] }", "Accepted."},
		"number":        {"automaton", "dd.d", "{F,@real}      │         $ │ accept"},
		"tokens":        {"automaton --scan if:=ifs", "", "if     │ if\nassign │ :=\nname   │ ifs\n"},
		"postfix":       {"ll", "a - b - c * (a + b)", "Output: a b - c a b + * -\n"},
		"postfix-lr":    {"lr --method slr", "a - b - c * (a + b)", "Output: a b - c a b + * -\n"},
		"prefix":        {"ll", "a * b + c", "Output: * a + b c\n"},
		"prefix-lr":     {"lr --method slr", "a - b - c * (a + b)", "Output: - - a b * c + a b\n"},
	}
	paths, err := filepath.Glob(folder + "/*.grammar")
	require.NoError(t, err)
	require.Len(t, paths, len(cases), "each example has a case")
	for name, c := range cases {
		args := strings.Fields(c.command)
		if c.input != "" {
			args = append(args, "--input", c.input)
		}
		out, err := do(t, readFile(t, filepath.Join(folder, name+".grammar")), args[0], args[1:]...)
		require.NoError(t, err, name)
		assert.Contains(t, out, c.want, name)
		assert.NotContains(t, out, "Note:", name)
	}
}
