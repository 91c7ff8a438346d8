package report

import (
	"strings"

	"github.com/charmbracelet/lipgloss"
)

// beside writes two blocks side by side if they fit in width, and otherwise one under the other.
func (p *Page) beside(width int, first, second func(*Page)) {
	const gap = "     "
	left, right := p.drawn(first), p.drawn(second)
	if p.block(); lipgloss.Width(left)+len(gap)+lipgloss.Width(right) > width {
		p.raw(left + "\n\n" + right + "\n")
		return
	}
	for line := range strings.SplitSeq(lipgloss.JoinHorizontal(lipgloss.Top, left, gap, right), "\n") {
		p.raw(strings.TrimRight(line, " ") + "\n")
	}
}

// drawn returns what draw writes on a page of its own.
func (p *Page) drawn(draw func(*Page)) string {
	var out strings.Builder
	draw(New(&out, p.sheet, p.g))
	return strings.TrimSuffix(out.String(), "\n")
}
