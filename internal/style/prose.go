package style

// TextWidth returns the width to wrap prose at: the sheet's, but never more than reads well.
func (s Sheet) TextWidth() int {
	const widest = 80
	if s.Width == 0 {
		return widest
	}
	return min(s.Width, widest)
}
