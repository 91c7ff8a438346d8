package pcode

import "pl0i/internal/typed"

// earlierEntries emits the statements of a script's entries before its last.
// Each has a text of its own, and a "return" in one ends only that one.
func (g *generator) earlierEntries(entries []*typed.Entry) {
	last := g.site
	for i, entry := range entries {
		start := len(g.Code)
		g.site = Site{Block: &Block{Source: entry.Source, Span: entry.Span}, Span: entry.Span, Statement: entry.Span.Start}
		if i == 0 {
			g.Sites[g.Main.Entry] = g.site // or the listing would open with the last entry's text
		}
		g.statement(entry.Body)
		for address, in := range g.Code[start:] {
			if in.Op == RET || in.Op == OPR && in.A == Return {
				g.Code[start+address] = Instruction{Op: JMP, A: int64(len(g.Code))}
			}
		}
	}
	g.site = last
}
