package lesson

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestEveryBuiltInLessonIsListed(t *testing.T) {
	entries, err := files.ReadDir("lessons")
	require.NoError(t, err)
	var names []string
	for _, entry := range entries {
		names = append(names, strings.TrimSuffix(entry.Name(), ".pl0"))
	}
	assert.ElementsMatch(t, names, Names())
}
