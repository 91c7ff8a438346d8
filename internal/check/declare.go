package check

import (
	"pl0i/internal/ast"
	"pl0i/internal/text/diag"
	"pl0i/internal/text/source"
	"pl0i/internal/typed"
	"pl0i/internal/typed/types"
)

// declare completes symbol from name, and enters it in the current block.
func (c *checker) declare(name *ast.Name, symbol *typed.Symbol) *typed.Symbol {
	c.place(name, symbol, c.routine)
	if c.stopped(name.Span) {
		return symbol
	}
	if c.Listen != nil && (c.routine == nil || c.routine.Decl.Body != nil) {
		c.tellDeclared(name)
	}
	if earlier := c.declaredHere(name.Text); earlier != nil {
		if !c.scope.damaged {
			c.errorf(diag.Name, name.Span, "%s is declared twice in this block", source.Quote(name.Text)).
				WithNote("it was first declared here", earlier.Source, earlier.Span)
		}
		return symbol
	}
	if c.routine == nil {
		c.declareGlobal(symbol)
		return symbol
	}
	symbol.Order = c.scope.Next()
	c.scope.Put(symbol)
	c.routine.Symbols = append(c.routine.Symbols, symbol)
	return symbol
}

func (c *checker) place(name *ast.Name, symbol *typed.Symbol, owner *typed.Routine) *typed.Symbol {
	symbol.Name, symbol.Source, symbol.Span, symbol.Owner = name.Text, c.text, name.Span, owner
	if owner != nil {
		symbol.Level = owner.Level
	}
	return symbol
}

func (c *checker) declareGlobal(symbol *typed.Symbol) {
	symbol.Order = c.globals.Scope.Next()
	if old := c.globals.Scope.Exact(symbol.Name); old != nil {
		if c.replaced == nil {
			c.replaced = map[*typed.Symbol]*typed.Symbol{}
		}
		c.replaced[symbol] = old
	}
	if err := c.globals.Declare(symbol); err != nil {
		c.errorf(diag.Runtime, symbol.Span, "%v", err).Cause = err
		c.outermost.damaged = true
	}
	c.entry.Declared = append(c.entry.Declared, symbol)
}

// declaredHere ignores the globals of earlier entries, which may be declared again.
func (c *checker) declaredHere(name string) *typed.Symbol {
	if symbol := c.scope.Exact(name); symbol != nil && (c.routine != nil || symbol.Order >= c.firstOrder) {
		return symbol
	}
	return nil
}

func (c *checker) constDecl(decl *ast.ConstDecl) {
	value, t := c.constant(decl.Value)
	c.declare(decl.Name, &typed.Symbol{Kind: typed.Constant, Type: t, Value: value})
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
	var symbol *typed.Symbol
	for _, name := range decl.Names {
		symbol = c.declare(name, &typed.Symbol{Kind: typed.Variable, Type: t})
	}
	if initial == nil {
		return nil
	}
	target := &typed.Var{Info: typed.Info{Span: symbol.Span, Type: t}, Symbol: symbol}
	return &typed.Assign{At: decl.At, Target: target, Value: c.storable(target, initial)}
}

func (c *checker) routineDecl(decl *ast.RoutineDecl) *typed.Routine {
	routine := c.header(decl)
	forward := c.declaredHere(decl.Name.Text)
	if forward == nil || forward.Routine == nil || forward.Routine.Decl.Body != nil || decl.Body == nil {
		c.declare(decl.Name, SymbolFor(routine))
		return routine
	}
	if !routine.SameSignature(forward.Routine) && !decl.BadHeader && !forward.Routine.Decl.BadHeader && !c.unfinished {
		c.errorf(diag.Type, decl.Header, "this header differs from the forward declaration of %s", source.Quote(forward.Name)).
			WithNote("it was declared here", forward.Source, forward.Routine.Decl.Header).
			WithHint("repeat the parameters and the result type just as they are there")
	}
	forward.Routine = routine
	return routine
}

// SymbolFor returns a new symbol that names routine.
func SymbolFor(routine *typed.Routine) *typed.Symbol {
	symbol := &typed.Symbol{Name: routine.Name, Kind: typed.Procedure, Source: routine.Source, Span: routine.Decl.Name.Span, Routine: routine}
	if routine.Result != nil {
		symbol.Kind, symbol.Type = typed.Function, routine.Result.Type
	}
	return symbol
}

func (c *checker) header(decl *ast.RoutineDecl) *typed.Routine {
	routine := &typed.Routine{Name: decl.Name.Text, Source: c.text, Decl: decl, Parent: c.routine, Level: 1}
	if c.routine == nil {
		routine.Uses, routine.Needs = map[string]bool{}, map[string]bool{}
		c.user = routine
		defer func() { c.user = nil }()
	} else {
		routine.Level = c.routine.Level + 1
	}
	for _, group := range decl.Params {
		kind, t := typed.Parameter, c.typeOf(group.Type)
		if group.ByRef {
			kind = typed.Reference
		}
		for _, name := range group.Names {
			routine.Params = append(routine.Params, c.place(name, &typed.Symbol{Kind: kind, Type: t}, routine))
		}
	}
	if decl.Function {
		routine.Result = c.place(decl.Name, &typed.Symbol{Kind: typed.Result, Type: c.typeOf(decl.Result)}, routine)
	}
	return routine
}

// finishRoutine is the second pass over a routine's declaration.
func (c *checker) finishRoutine(routine *typed.Routine) {
	c.body(routine)
	if routine.Decl.Body != nil || c.unfinished || c.scope.damaged || c.routine == nil && !c.program {
		return
	}
	if symbol := c.scope.Exact(routine.Name); symbol != nil && symbol.Routine == routine {
		c.errorf(diag.Name, routine.Decl.Name.Span, "%s is declared forward, but never given a body", source.Quote(routine.Name)).
			WithHint("declare it again below, with its body")
	}
}

func (c *checker) body(routine *typed.Routine) {
	outerScope, outerRoutine, outerUser := c.scope, c.routine, c.user
	c.scope = &scope{Scope: &typed.Scope{}, parent: c.scope, visible: everything, damaged: c.scope.damaged || routine.Decl.BadHeader}
	c.routine = routine
	if routine.Parent == nil {
		c.user = routine
	}
	for _, param := range routine.Params {
		c.declare(&ast.Name{At: ast.At{Span: param.Span}, Text: param.Name}, param)
	}
	if routine.Result != nil {
		routine.Symbols = append(routine.Symbols, routine.Result)
	}
	if routine.Decl.Body != nil {
		routine.Body = c.block(routine.Decl.Body)
		routine.Body.Span = routine.Decl.Span
	}
	routine.FrameSize = typed.LayOut(routine.Symbols)
	c.scope, c.routine, c.user = outerScope, outerRoutine, outerUser
}

// typeOf resolves a type as written. One that is left out is integer.
func (c *checker) typeOf(written ast.Type) *types.Type {
	t := types.Invalid
	switch written := written.(type) {
	case nil:
		return types.Integer
	case *ast.Name:
		return c.typeNamed(written)
	case *ast.SizedType:
		t = c.sizedArray(written)
	case *ast.ArrayType:
		t = c.array(written)
	case *ast.RecordType:
		t = c.record(written)
	case *ast.BadExpr:
	}
	if t.Depth > maxTypeDepth {
		c.errorf(diag.Type, written.Where(), "this type is nested too deeply").WithHint("the limit is 10,000 levels")
		return types.Invalid
	}
	if t.Size >= types.MaxSize {
		c.errorf(diag.Type, written.Where(), "this type is too large for any memory")
		return types.Invalid
	}
	return t
}
