// Package style takes a piece of text and its role, and gives it coloured for
// one output stream. It uses only the 16 ANSI colours, which follow the user's
// theme, light or dark, with no need to query the terminal.
package style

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

	styles *[roleCount]paint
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
