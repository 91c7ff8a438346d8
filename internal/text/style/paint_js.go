package style

import (
	"io"
	"strconv"
)

// A paint only names its role, in the shape of a terminal's escape, for the web
// page to read back. That keeps lipgloss and all it needs out of the download.
type paint string

func (p paint) Render(text string) string { return string(p) + text + "\x1b[0m" }

// Coloured returns a sheet that colours text.
func Coloured(io.Writer) Sheet {
	var paints [roleCount]paint
	for role := range paints {
		paints[role] = paint("\x1b[38;5;" + strconv.Itoa(role) + "m")
	}
	return Sheet{styles: &paints}
}
