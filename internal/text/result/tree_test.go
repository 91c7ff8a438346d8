package result_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"pl0i/internal/text/result"
	"pl0i/internal/text/style"
)

func drawn(t *testing.T, root *result.Node, width int) string {
	var out strings.Builder
	require.NoError(t, root.Write(&out, style.Sheet{Width: width}))
	return out.String()
}

func comb(depth int) *result.Node {
	root := result.NewNode("x")
	for range depth {
		root = result.NewNode("+", root, result.NewNode("1"))
	}
	return root
}

func TestBoxCharacters(t *testing.T) {
	root := result.NewNode("*", comb(1), result.NewNode("-", result.NewNode("\x1b")))
	assert.Equal(t, "*\n├─ +\n│  ├─ x\n│  └─ 1\n└─ -\n   └─ \\x1b\n", drawn(t, root, 0))
}

func TestADeepBranchGoesOnBelow(t *testing.T) {
	text := drawn(t, comb(7), 30)
	assert.Contains(t, text, "├─ + … [1]\n")
	assert.True(t, strings.HasSuffix(text, "\n\n[1] is:\n+\n├─ x\n└─ 1\n"), text)
}

func TestADeepTreeIsDrawnWholeInLinearSpace(t *testing.T) {
	const depth = 20000
	text := drawn(t, comb(depth), 0)
	assert.Equal(t, depth, strings.Count(text, "─ 1\n"))
	assert.Less(t, len(text), 300*depth)
}

func TestDot(t *testing.T) {
	var out strings.Builder
	require.NoError(t, comb(1).WriteDot(&out))
	assert.Contains(t, out.String(), "  n0 [label=\"+\"];\n  n0 -> n1;\n  n0 -> n2;\n  n1 [label=\"x\", shape=box];\n  n2 [label=\"1\", shape=box];\n}\n")
}

func TestQuote(t *testing.T) {
	assert.Equal(t, `"a\\\" &amp;lt; \\N\\n"`, result.DotString("a\\\" &lt; \\N\n"))
	assert.Equal(t, `"one\ntwo"`, result.DotString("one", "two"))
	assert.Less(t, len(result.DotString(strings.Repeat("&", 50000))), 16000)
}
