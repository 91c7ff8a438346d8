package lint

import (
	"slices"

	"pl0i/internal/ast"
	"pl0i/internal/text/diag"
	"pl0i/internal/text/source"
	"pl0i/internal/typed"
)

// spellings follows an entry's names as they were written, which the typed
// tree has forgotten.
type spellings struct {
	text    *source.Text
	earlier func(name string) *typed.Symbol // the globals of earlier entries
	inSight map[string][]declaration        // by folded name, innermost last
	warned  map[string]bool

	warnings diag.List
	// unseen holds the uses of names that have not been declared by then:
	// built-ins, later procedures and mistakes.
	unseen []*ast.Name
}

type declaration struct {
	name string
	text *source.Text
	span source.Span
}

func resolve(entry *ast.Entry, earlier func(string) *typed.Symbol) *spellings {
	s := &spellings{text: entry.Source, earlier: earlier, inSight: map[string][]declaration{}, warned: map[string]bool{}}
	s.block(nil, &entry.Block)
	return s
}

func (s *spellings) block(params []*ast.VarDecl, block *ast.Block) {
	var own []string
	declare := func(names ...*ast.Name) {
		for _, name := range names {
			if other, found := s.otherSpelling(name); found {
				s.warn(name, other, "they are two names here; rename one to tell them apart")
			}
			folded := typed.Fold(name.Text)
			s.inSight[folded], own = append(s.inSight[folded], declaration{name.Text, s.text, name.Span}), append(own, folded)
		}
	}
	for _, item := range append(nodes(params), block.Items...) {
		walk(item, s.use)
		switch decl := item.(type) {
		case *ast.ConstDecl:
			declare(decl.Name)
		case *ast.TypeDecl:
			declare(decl.Name)
		case *ast.VarDecl:
			declare(decl.Names...)
		case *ast.RoutineDecl:
			if declare(decl.Name); decl.Body != nil {
				s.block(decl.Params, decl.Body)
			}
		}
	}
	for _, folded := range own {
		s.inSight[folded] = s.inSight[folded][:len(s.inSight[folded])-1]
	}
}

func (s *spellings) use(node ast.Node) {
	name, ok := node.(*ast.Name)
	if !ok {
		return
	}
	switch candidates := s.candidates(name); {
	case len(candidates) == 0:
		s.unseen = append(s.unseen, name)
	case len(candidates) == 1 && candidates[0].name != name.Text:
		s.warn(name, candidates[0], "it is taken for that name; spell both alike")
	}
}

// candidates returns a declaration for each spelling of name that is in sight.
func (s *spellings) candidates(name *ast.Name) (all []declaration) {
	add := func(d declaration) {
		if !slices.ContainsFunc(all, func(seen declaration) bool { return seen.name == d.name }) {
			all = append(all, d)
		}
	}
	const nearest = 16 // keeps the cost of a use from growing with the nesting
	inSight := s.inSight[typed.Fold(name.Text)]
	for _, d := range slices.Backward(inSight[max(0, len(inSight)-nearest):]) {
		add(d)
	}
	if global := s.earlier(name.Text); global != nil {
		add(declaration{global.Name, global.Source, global.Span})
	}
	return all
}

// otherSpelling returns what a new declaration could be mistaken for.
func (s *spellings) otherSpelling(name *ast.Name) (declaration, bool) {
	candidates := s.candidates(name)
	if len(candidates) == 0 || slices.ContainsFunc(candidates, func(d declaration) bool { return d.name == name.Text }) {
		return declaration{}, false
	}
	return candidates[0], true
}

func (s *spellings) warn(name *ast.Name, other declaration, hint string) {
	if !s.warned[name.Text] {
		s.warned[name.Text] = true
		s.warnings = append(s.warnings, diag.Warningf(diag.Name, s.text, name.Span, "%s differs only in case from %s", source.Quote(name.Text), source.Quote(other.name)).
			WithNote("that is declared here", other.text, other.span).WithHint(hint))
	}
}
