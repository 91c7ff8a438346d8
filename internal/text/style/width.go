package style

import (
	"strings"

	"github.com/rivo/uniseg"
)

// Width returns the columns that the widest line of text takes, painted or not.
func Width(text string) (widest int) {
	for line := range strings.SplitSeq(text, "\n") {
		width := 0
		for i, piece := range strings.Split(line, "\x1b[") {
			if i > 0 {
				_, piece, _ = strings.Cut(piece, "m")
			}
			width += uniseg.StringWidth(piece)
		}
		widest = max(widest, width)
	}
	return widest
}
