package check

import (
	"slices"

	"pl0i/internal/ast"
	"pl0i/internal/text/diag"
	"pl0i/internal/text/source"
	"pl0i/internal/typed"
	"pl0i/internal/typed/types"
)

// mostAlike keeps the search for one name short.
const mostAlike = 256

// declare completes symbol from name, and enters it in the current block. It reports whether it did.
func (c *checker) declare(name *ast.Name, symbol *typed.Symbol) bool {
	c.place(name, symbol, c.routine)
	if c.stopped(name.Span) {
		return false
	}
	if c.Listen != nil && (c.routine == nil || c.routine.Decl.Body != nil) {
		c.tellDeclared(name)
	}
	displaced := c.scope.Displaced(symbol)
	if c.clashes(symbol, displaced) {
		return false
	}
	if c.routine == nil {
		return c.declareGlobal(symbol, displaced)
	}
	symbol.Order = c.scope.Next()
	c.scope.Put(symbol)
	c.bind(symbol.Name)
	c.routine.Symbols = append(c.routine.Symbols, symbol)
	return true
}

// clashes reports a symbol that may not take the place of those that it displaces.
func (c *checker) clashes(symbol *typed.Symbol, displaced []*typed.Symbol) bool {
	name := source.Quote(symbol.Name)
	switch i := slices.IndexFunc(displaced, c.declaredHere); {
	case i >= 0:
		c.declaredTwice(symbol, displaced[i], "block")
	case len(displaced) == 1 && displaced[0].Listed:
		enum := short(displaced[0].Type.Name)
		c.errorf(diag.Name, symbol.Span, "%s is a constant of the enumeration %q, and cannot be declared again alone", name, enum).
			WithHint(`choose another name, or first ":drop ` + enum + `"`)
	case len(displaced) == 0 && len(c.scope.Spellings(typed.Fold(symbol.Name))) >= mostAlike:
		c.errorf(diag.Name, symbol.Span, "%s has too many overloads and other spellings", name).WithHint("the limit is 256 in one block")
		c.scope.damaged = true
	default:
		return false
	}
	return true
}

func (c *checker) declaredTwice(symbol, earlier *typed.Symbol, where string) {
	if c.scope.damaged {
		return
	}
	d := c.errorf(diag.Name, symbol.Span, "%s is declared twice in this %s", source.Quote(symbol.Name), where).
		WithNote("it was first declared here", earlier.Source, earlier.Span)
	switch r := symbol.Routine; {
	case r == nil || earlier.Routine == nil:
	case !r.Rivals(earlier.Routine):
		d.WithHint(`to have both, write "overload;" after this header`).Propose(after(r.Decl.Header, "; overload"))
	case r.Overload:
		d.Hint = "overloads must differ in the types of their parameters"
	}
}

// declaredHere ignores the globals of earlier entries, which may be declared again.
func (c *checker) declaredHere(symbol *typed.Symbol) bool {
	return c.routine != nil || symbol.Order >= c.firstOrder
}

func (c *checker) place(name *ast.Name, symbol *typed.Symbol, owner *typed.Routine) *typed.Symbol {
	symbol.Name, symbol.Source, symbol.Span, symbol.Owner = name.Text, c.text, name.Span, owner
	if owner != nil {
		symbol.Level = owner.Level
	}
	return symbol
}

func (c *checker) declareGlobal(symbol *typed.Symbol, displaced []*typed.Symbol) bool {
	symbol.Order = c.globals.Scope.Next()
	if len(displaced) > 0 {
		if c.replaced == nil {
			c.replaced = map[*typed.Symbol][]*typed.Symbol{}
		}
		c.replaced[symbol] = displaced
	}
	err := c.globals.Declare(symbol)
	if err != nil {
		c.errorf(diag.Runtime, symbol.Span, "%v", err).Cause = err
		c.outermost.damaged = true
	}
	c.entry.Declared = append(c.entry.Declared, symbol)
	return err == nil
}

// varDecl declares variables, and returns the assignment of an initial value.
func (c *checker) varDecl(decl *ast.VarDecl) typed.Stmt {
	t := c.typeOf(decl.Type)
	var initial typed.Expr
	if decl.Initial != nil {
		if initial = c.expr(decl.Initial); decl.Type == nil {
			t = typeOf(initial)
		}
	}
	if t == types.Nil {
		name := short(decl.Names[0].Text)
		c.errorf(diag.Type, spanOf(initial), "nil gives no type to %q", name).WithHint(`write its type, as in "var ` + name + `: ^integer"`)
		t = types.Invalid
	}
	var symbol *typed.Symbol
	for _, name := range decl.Names {
		symbol = &typed.Symbol{Kind: typed.Variable, Type: t}
		c.declare(name, symbol)
	}
	if initial == nil {
		return nil
	}
	target := c.variable(symbol.Span, symbol)
	value := c.storable(target, initial)
	if c.routine == nil && c.early == nil && (value.About().Calls || usesPointers(value)) {
		c.early = value
	}
	return &typed.Assign{At: decl.At, Target: target, Value: value}
}

func usesPointers(x typed.Expr) bool {
	for todo := []typed.Node{x}; len(todo) > 0; {
		x, todo = todo[len(todo)-1].(typed.Expr), todo[:len(todo)-1]
		if typeOf(x).Referent != nil {
			return true
		}
		todo = append(todo, typed.Parts(x)...)
	}
	return false
}

// reshape notes that the named type is about to get another layout on the heap, or another VMT.
func (c *checker) reshape(name *ast.Name) {
	if c.reshaped = true; c.early != nil {
		c.errorf(diag.Type, name.Span, "%s cannot be changed after an initial value that may use it", source.Quote(name.Text)).
			WithNote("this is the value", c.text, spanOf(c.early)).WithHint("declare the type first")
	}
}
