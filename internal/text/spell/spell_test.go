package spell

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestNearest(t *testing.T) {
	known := slices.Values([]string{"count", "mount", "procedure", "x", "délka"})
	for word, want := range map[string]string{
		"cuont":     "count", // a swap is one slip
		"COUNT":     "count",
		"hount":     "count", // the first of equals
		"porcedre":  "procedure",
		"delka":     "délka",
		"y":         "", // too short to guess at
		"something": "",
	} {
		assert.Equal(t, want, Nearest(word, known), word)
	}
}
