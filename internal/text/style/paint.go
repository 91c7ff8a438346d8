//go:build !js

package style

import (
	"io"

	"github.com/charmbracelet/lipgloss"
	"github.com/muesli/termenv"
)

type paint = lipgloss.Style

// Coloured returns a sheet that colours text for w.
func Coloured(w io.Writer) Sheet {
	renderer := lipgloss.NewRenderer(w)
	renderer.SetColorProfile(termenv.ANSI)
	base := renderer.NewStyle().TabWidth(lipgloss.NoTabConversion)
	ink := func(colour string) lipgloss.Style { return base.Foreground(lipgloss.Color(colour)) }
	return Sheet{styles: &[roleCount]paint{
		Strong:  base.Bold(true),
		Faint:   base.Faint(true),
		Error:   ink("1").Bold(true),
		Warning: ink("5").Bold(true),
		Hint:    ink("6"),
		Prompt:  ink("2").Bold(true),
		Keyword: ink("5"),
		Number:  ink("6"),
		String:  ink("2"),
		Comment: base.Faint(true),
	}}
}
