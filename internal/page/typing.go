package page

import (
	"context"
	"unicode/utf16"
)

// A draft is text that is still being written.
type draft struct {
	Text string `json:"text"`
}

type dressing struct {
	Spans  []span `json:"spans"`
	Indent int    `json:"indent"` // the blanks that belong before its last line
}

func (h *host) dress(_ context.Context, d draft) dressing {
	return dressing{coloured(d.Text, h.request.Colour), h.indent(d.Text)}
}

func (h *host) indent(text string) int {
	if h.request.Indent == nil {
		return 0
	}
	return h.request.Indent(text)
}

type completion struct {
	Start      int      `json:"start"`
	Candidates []string `json:"candidates,omitempty"`
	Help       []string `json:"help,omitempty"` // about the call that the text ends in
}

func (h *host) complete(_ context.Context, d draft) (c completion) {
	if explain := h.request.Explain; explain != nil {
		c.Help = explain(d.Text)
	}
	if complete := h.request.Complete; complete != nil && len(c.Help) == 0 {
		start, candidates := complete(d.Text)
		c.Start, c.Candidates = len(utf16.Encode([]rune(d.Text[:start]))), candidates
	}
	return c
}
