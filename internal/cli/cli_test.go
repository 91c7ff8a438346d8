package cli

import (
	"os"
	"testing"

	"github.com/spf13/pflag"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestTheManualNamesEveryCommandAndFlag(t *testing.T) {
	page, err := os.ReadFile("docs/command-line.md")
	require.NoError(t, err)
	root := new(app).rootCommand()
	for _, command := range root.Commands() {
		assert.Contains(t, string(page), "`pl0i "+command.Name())
	}
	root.LocalFlags().VisitAll(func(f *pflag.Flag) {
		name := "--" + f.Name
		if f.Shorthand != "" {
			name = "pl0i -" + f.Shorthand
		}
		assert.Contains(t, string(page), name)
	})
}
