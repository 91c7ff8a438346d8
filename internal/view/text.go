package view

import (
	"cmp"

	"pl0i/internal/text/result"
	"pl0i/internal/view/semantic"
	"pl0i/internal/view/syntax"
)

func showTokens(p *page) error {
	if _, err := p.survey(); err != nil {
		return err
	}
	var mistake error
	rows := syntax.NewTokenTable()
	for _, entry := range p.written() {
		line, column := 1, 1
		if p.File {
			line, column = entry.Source.Position(entry.Span.Start)
		}
		mistake = cmp.Or(mistake, syntax.Scan(entry).AddTokens(rows, line, column))
	}
	return cmp.Or(rows.Write(p.out, p.sheet), mistake)
}

func showTree(p *page) error {
	if _, err := p.survey(); err != nil {
		return err
	}
	var trees []*result.Node
	for i, entry := range p.written() {
		switch {
		case p.options.has("derivation"):
			trees = append(trees, syntax.Scan(entry).Derivation())
		case p.Routine != nil:
			trees = append(trees, semantic.Declaration(p.Routine))
		default:
			trees = append(trees, semantic.Entry(entry, p.Checked[i]))
		}
	}
	root := trees[0]
	if len(trees) > 1 {
		root = result.NewNode("script", trees...)
	}
	if p.options.has("dot") {
		return root.WriteDot(p.out)
	}
	return root.Write(p.out, p.sheet)
}
