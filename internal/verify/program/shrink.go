package program

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"pl0i/internal/ast"
)

// Shrink takes statements, declarations and operands from p for as long as
// keeps says that what is left will do. Last it offers plainer names.
func (p *Program) Shrink(ctx context.Context, keeps func(*Program) bool) {
	tried := map[string]bool{}
	// After a success it goes on from the same place, as the earlier edits have just failed.
	for from, failures := 0, 0; ctx.Err() == nil && len(p.entries) == 1; {
		e := newEditor(p)
		edits := e.edits()
		for ; failures < len(edits) && ctx.Err() == nil; from, failures = from+1, failures+1 {
			from %= len(edits)
			words := e.apply(edits[from])
			if slices.Compare(weight(words), weight(e.words)) >= 0 {
				continue
			}
			text := LayOut(words)
			if tried[text] {
				continue
			}
			tried[text] = true
			if smaller, err := From(ctx, text); err == nil && keeps(smaller) {
				p = smaller
				break
			}
		}
		if failures >= len(edits) {
			break
		}
		failures = 0
	}
	if renamed, err := From(ctx, p.renamed()); err == nil && renamed.Text.Content != p.Text.Content {
		keeps(renamed)
	}
}

// renamed returns the text of p with short and usual names, in the order of their declarations.
func (p *Program) renamed() string {
	names, words := map[string]string{}, Words(p.Text.Content)
	variables, constants, procedures := strings.Fields("x y z a b d e f g h"), strings.Fields("c k m n"), strings.Fields("p q r s u v w")
	fits := true
	rename := func(name *ast.Name, free *[]string) {
		if fits = fits && len(*free) > 0; fits && names[name.Text] == "" {
			names[name.Text], *free = (*free)[0], (*free)[1:]
		}
	}
	p.walk(func(node ast.Node) {
		switch n := node.(type) {
		case *ast.VarDecl:
			for _, name := range n.Names {
				rename(name, &variables)
			}
		case *ast.ConstDecl:
			rename(n.Name, &constants)
		case *ast.RoutineDecl:
			rename(n.Name, &procedures)
		default:
		}
	})
	if !fits {
		return p.Text.Content
	}
	for i, word := range words {
		words[i] = cmp.Or(names[word], word)
	}
	return LayOut(words)
}

// weight orders programs, so that shrinking ends: by their tokens, their names and then their digits.
func weight(words []string) []int {
	names, digits := 0, 0
	for _, word := range words {
		if word[0] > '9' {
			names++
		} else if word[0] >= '0' {
			digits += len(word)
		}
	}
	return []int{len(words), names, digits}
}
