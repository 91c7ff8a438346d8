package cli

import (
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"pl0i/internal/testing/clitest"
)

// TestExamples runs each examples/NAME.pl0 on testdata/examples/NAME.in, if
// there is one, and expects NAME.out.
func TestExamples(t *testing.T) {
	programs, err := filepath.Glob("examples/*.pl0")
	require.NoError(t, err)
	require.NotEmpty(t, programs)
	readme, err := os.ReadFile("examples/README.md")
	require.NoError(t, err)
	for _, program := range programs {
		name := strings.TrimSuffix(filepath.Base(program), ".pl0")
		t.Run(name, func(t *testing.T) {
			want, err := os.ReadFile("testdata/examples/" + name + ".out")
			require.NoError(t, err)
			input, err := os.ReadFile("testdata/examples/" + name + ".in")
			if err != nil {
				require.ErrorIs(t, err, fs.ErrNotExist)
			}
			path, err := filepath.Abs(program)
			require.NoError(t, err)
			assert.Equal(t, clitest.Result{Out: string(want)}, clitest.New(t).Run(string(input), path))
			assert.Contains(t, string(readme), "`"+name+".pl0`")
		})
	}
}
