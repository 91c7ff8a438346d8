package view_test

import (
	"fmt"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"pl0i/internal/testing/randprog"
	"pl0i/internal/text/result"
	"pl0i/internal/text/style"
	"pl0i/internal/view"
)

func TestTheDecoderReadsAllNativeCodeAndEachJumpLandsOnAnInstruction(t *testing.T) {
	var native view.View
	for _, v := range view.All() {
		if v.Name == "native" {
			native = v
		}
	}
	all := samples(t, 3)
	for seed := range uint64(3) {
		all = append(all, sample{name: fmt.Sprint("objects ", seed), text: randprog.Objects(seed)})
	}
	instruction, jump := regexp.MustCompile(`(?m)^ *([0-9a-f]+)  (\S+)`), regexp.MustCompile(`(?m)^ *[0-9a-f]+  j\w+ ([0-9a-f]+)\b`)
	for _, s := range all {
		var out strings.Builder
		require.NoError(t, native.Show(subjectOf(t, s.text), view.Options{"rare": "", "inline": ""}, func(r result.Result) error { return r.Write(&out, style.Sheet{}) }), s.name)
		for block := range strings.SplitSeq(out.String(), "\n\n") {
			starts := map[string]bool{}
			for _, found := range instruction.FindAllStringSubmatch(block, -1) {
				require.NotEqual(t, "?", found[2], "%s at %s", s.name, found[1])
				starts[found[1]] = true
			}
			require.NotEmpty(t, starts, s.name)
			for _, found := range jump.FindAllStringSubmatch(block, -1) {
				require.True(t, starts[found[1]], "%s: %s", s.name, found[0])
			}
		}
	}
}
