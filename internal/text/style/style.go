// Package style takes a piece of text and its role, and gives it coloured for
// one output stream. It uses only the 16 ANSI colours, which follow the user's
// theme, light or dark, with no need to query the terminal.
package style

import (
	"io"

	"github.com/charmbracelet/lipgloss"
	"github.com/muesli/termenv"
)

// A Role is what a piece of text is for.
type Role int

// The roles.
const (
	Plain Role = iota
	Strong
	Faint
	Error
	Warning
	Hint
	Prompt
	Keyword
	Number
	String
	Comment
	roleCount
)

// A Sheet says how to lay out text for one stream. The zero value has no
// colours and no limit on width.
type Sheet struct {
	// Width is the number of columns that there are, or 0 for any number.
	Width int

	styles *[roleCount]lipgloss.Style
}

// Coloured returns a sheet that colours text for w.
func Coloured(w io.Writer) Sheet {
	renderer := lipgloss.NewRenderer(w)
	renderer.SetColorProfile(termenv.ANSI)
	base := renderer.NewStyle().TabWidth(lipgloss.NoTabConversion)
	ink := func(colour string) lipgloss.Style { return base.Foreground(lipgloss.Color(colour)) }
	return Sheet{styles: &[roleCount]lipgloss.Style{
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

// Paint returns text, which must be one line, in the colour of role.
func (s Sheet) Paint(role Role, text string) string {
	if s.styles == nil || role == Plain || text == "" {
		return text
	}
	return s.styles[role].Render(text)
}

// TextWidth returns the width to wrap prose at: the sheet's, but never more than reads well.
func (s Sheet) TextWidth() int {
	const widest = 80
	if s.Width == 0 {
		return widest
	}
	return min(s.Width, widest)
}
