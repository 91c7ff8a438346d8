package check

import (
	"slices"

	"pl0i/internal/ast"
	"pl0i/internal/text/diag"
	"pl0i/internal/text/source"
	"pl0i/internal/typed"
	"pl0i/internal/typed/types"
)

const maxTypeDepth = 10_000

func (c *checker) typeDecl(decl *ast.TypeDecl) {
	switch written := decl.Type.(type) {
	case *ast.EnumType:
		c.enumDecl(decl.Name, written)
	case *ast.ClassType:
		c.classDecl(decl, written)
	default:
		c.inTypes = true
		t := c.typeOf(written)
		c.inTypes = false
		named := t.Named(decl.Name.Text)
		c.declareType(decl.Name, &typed.Symbol{Type: named, Alias: named == t})
	}
}

// declareType declares a type's name, and makes every "^" before that name mean the new type.
func (c *checker) declareType(name *ast.Name, symbol *typed.Symbol) bool {
	folded := typed.Fold(name.Text)
	referent := c.referentFor(name.Text)
	symbol.Kind, symbol.Referent, symbol.Used = typed.TypeName, referent, c.named[referent] || c.scope.Waiting[folded] == referent
	if i := slices.Index(c.scope.coming[folded], referent); i >= 0 {
		c.scope.coming[folded] = slices.Delete(c.scope.coming[folded], i, i+1)
	}
	if !c.declare(name, symbol) {
		if referent.Type == nil && c.scope.Waiting[folded] != referent {
			referent.Type = types.Invalid // so that its uses are no new mistakes
		}
		return false
	}
	if referent.Type != nil && !types.Same(referent.Type, symbol.Type) {
		c.outdate(name, referent)
	}
	if c.scope.Waiting[folded] == referent {
		c.wait(folded, nil)
	}
	set(c, referent, types.Referent{Name: name.Text, Type: symbol.Type})
	return true
}

func (c *checker) outdate(name *ast.Name, referent *types.Referent) {
	if c.reshape(name); c.globals.Outdate != nil {
		c.globals.Outdate(referent)
	}
}

// referentFor returns the Referent that a type of that name gets in the current block.
func (c *checker) referentFor(name string) *types.Referent {
	folded := typed.Fold(name)
	for _, coming := range c.scope.coming[folded] {
		if coming.Name == name {
			return coming
		}
	}
	if old := c.scope.Exact(name); old != nil && old.Referent != nil {
		return old.Referent
	}
	if waiting := c.scope.Waiting[folded]; waiting != nil && !slices.Contains(c.scope.coming[folded], waiting) {
		return waiting
	}
	return &types.Referent{Name: name}
}

// wait sets or, with nil, clears the global type that waits for a name.
func (c *checker) wait(folded string, referent *types.Referent) {
	globals := c.globals.Scope
	if globals.Waiting == nil {
		globals.Waiting = map[string]*types.Referent{}
	}
	if old := globals.Waiting[folded]; c.globals.OnUndo != nil {
		c.globals.OnUndo(func() { globals.Waiting[folded] = old })
	}
	globals.Waiting[folded] = referent
}

// comingType returns the type of that name that the current block is still to declare, or nil.
func (c *checker) comingType(name string) *types.Referent {
	s, folded := c.scope, typed.Fold(name)
	if s.coming == nil {
		s.coming = map[string][]*types.Referent{}
		for _, item := range s.items {
			decl, ok := item.(*ast.TypeDecl)
			if !ok {
				continue
			}
			own := typed.Fold(decl.Name.Text)
			if old := s.Exact(decl.Name.Text); (old == nil || !c.declaredHere(old)) && len(s.coming[own]) < mostAlike {
				s.coming[own] = append(s.coming[own], c.referentFor(decl.Name.Text))
			}
		}
	}
	alike := s.coming[folded]
	if i := slices.IndexFunc(alike, func(r *types.Referent) bool { return r.Name == name }); i >= 0 {
		return alike[i]
	}
	if len(alike) == 0 || s.Exact(name) != nil {
		return nil
	}
	return alike[0]
}

func (c *checker) pointerType(name *ast.Name) *types.Type {
	folded := typed.Fold(name.Text)
	if c.inTypes {
		if coming := c.comingType(name.Text); coming != nil {
			c.pointsTo(coming)
			return types.NewPointer(coming)
		}
	}
	if waiting := c.globals.Scope.Waiting[folded]; waiting != nil && !c.program && c.inSight(name.Text) == nil {
		if c.noteUse(folded); c.user != nil {
			c.user.Needs[waiting.Name] = true
		}
		return types.NewPointer(waiting)
	}
	m, found := c.find(name, asType)
	switch {
	case m.symbol != nil && m.symbol.Referent != nil:
		return types.NewPointer(m.symbol.Referent)
	case m.builtin != nil && m.builtin.IsType():
		return types.NewPointer(m.builtin.Referent)
	case !found && c.inTypes && c.unfinished:
		return types.Invalid
	case (!found || m.builtin != nil) && c.inTypes && c.routine == nil && !c.program:
		c.wait(folded, &types.Referent{Name: name.Text})
		c.warnf(diag.Name, name.Span, "%s is not declared yet", source.Quote(name.Text)).WithCode(diag.Undeclared).
			WithHint("declare that type before you use new or ^ on this one")
		return types.NewPointer(c.globals.Scope.Waiting[folded])
	case !found:
		m = c.undeclared(name, asType)
	}
	return c.typeMeant(name, m)
}

// pointsTo notes that a type is named before it is declared, which is a use of it.
func (c *checker) pointsTo(coming *types.Referent) {
	if c.named == nil {
		c.named = map[*types.Referent]bool{}
	}
	c.named[coming] = true
}

// enumDecl declares an enumeration and its constants, unless that very list stands already.
func (c *checker) enumDecl(name *ast.Name, written *ast.EnumType) {
	constants := make([]string, len(written.Names))
	for i, constant := range written.Names {
		constants[i] = constant.Text
	}
	if old := c.scope.Exact(name.Text); old != nil && !c.declaredHere(old) && old.Lists() && slices.Equal(old.Type.Constants, constants) {
		return
	}
	t := types.Invalid
	if len(constants) > 0 {
		t = types.NewEnum(name.Text, constants)
	}
	c.declareType(name, &typed.Symbol{Type: t})
	for i, constant := range written.Names {
		c.declare(constant, &typed.Symbol{Kind: typed.Constant, Type: t, Value: types.Value{Int: int64(i)}, Listed: true, Used: true})
	}
}

// typeOf resolves a type as written. One that is left out is integer.
func (c *checker) typeOf(written ast.Type) *types.Type {
	t := types.Invalid
	switch written := written.(type) {
	case nil:
		return types.Integer
	case *ast.Name:
		return c.typeMeant(written, c.lookUp(written, asType))
	case *ast.RangeType:
		return c.rangeType(written.Range, "a range's bound")
	case *ast.PointerType:
		return c.pointerType(written.Target)
	case *ast.SizedType:
		t = arrayOver(c.countFromZero(c.expr(written.Length)), types.Integer)
	case *ast.ArrayType:
		t = c.array(written)
	case *ast.RecordType:
		t = c.record(written)
	case *ast.EnumType, *ast.ClassType:
		c.errorf(diag.Type, written.Where(), "this type needs a name").WithHint(`declare it on its own, with "type"`)
	case *ast.BadExpr:
	}
	return c.withinLimits(written.Where(), t)
}

func (c *checker) withinLimits(span source.Span, t *types.Type) *types.Type {
	switch {
	case t.Depth > maxTypeDepth:
		c.errorf(diag.Type, span, "this type is nested too deeply").WithHint("the limit is 10,000 levels")
	case t.Size >= types.MaxSize:
		c.errorf(diag.Type, span, "this type is too large for any memory")
	default:
		return t
	}
	return types.Invalid
}

// typeMeant returns the type that name means, and reports it if that is something else.
func (c *checker) typeMeant(name *ast.Name, m meaning) *types.Type {
	if t := m.typ(); t != nil {
		return t
	}
	if m != (meaning{}) {
		foreign(c.errorf(diag.Type, name.Span, "%s is a %s, not a type", source.Quote(name.Text), m.noun()), name, asType)
	}
	return types.Invalid
}

// rangeType resolves Low..High, each of which serves as role.
func (c *checker) rangeType(bounds ast.Range, role string) *types.Type {
	low, t := c.constant(bounds.Low)
	if t != types.Invalid && !t.Ordinal() {
		c.errorf(diag.Type, bounds.Low.Where(), "%s must be an integer, not %s", role, describe(t))
		return types.Invalid
	}
	high, ok := c.fold(c.exprOf(t, bounds.High, role))
	if !ok || t == types.Invalid {
		return types.Invalid
	}
	result := types.NewRange(t, low.Int, high.Int)
	if low.Int > high.Int {
		first, last := bounds.Low.Where(), bounds.High.Where()
		c.errorf(diag.Type, first.To(last), "the range %s is empty", result.Bounds()).WithHint("the lower bound comes first").
			Propose(replace(first, c.text.Slice(last)), replace(last, c.text.Slice(first)))
		return types.Invalid
	}
	return result
}
