package check

import (
	"slices"

	"pl0i/internal/ast"
	"pl0i/internal/text/diag"
	"pl0i/internal/text/source"
	"pl0i/internal/typed"
	"pl0i/lexer"
)

// routineDecl is the first pass over a routine's declaration.
func (c *checker) routineDecl(decl *ast.RoutineDecl) *typed.Routine {
	if decl.Class != nil {
		return c.methodBody(decl)
	}
	routine := c.header(decl, typed.Method{})
	symbol := SymbolFor(routine)
	var forward *typed.Symbol
	if displaced := c.scope.Displaced(symbol); len(displaced) == 1 && displaced[0].Routine != nil && displaced[0].Routine.Decl.Body == nil && decl.Body != nil {
		forward = displaced[0]
		routine.Overload = routine.Overload || forward.Routine.Overload && routine.Rivals(forward.Routine)
	}
	if forward == nil || !c.declaredHere(forward) {
		c.declare(decl.Name, symbol)
		return routine
	}
	if announced := forward.Routine; announced.Result == nil && decl.Word == lexer.Procedure && announced.Rivals(routine) {
		// Only its body shows that this procedure returns a value.
		announced.Result, forward.Kind, forward.Type = routine.Result, symbol.Kind, symbol.Type
	}
	c.requireSameHeader(routine, forward.Routine, "the forward declaration")
	forward.Routine = routine
	return routine
}

func (c *checker) requireSameHeader(routine, announced *typed.Routine, what string) {
	if !routine.SameSignature(announced) && !routine.Decl.BadHeader && !announced.Decl.BadHeader && !c.unfinished {
		c.differentHeader(routine, announced.Source, announced.Decl, what)
	}
}

func (c *checker) differentHeader(routine *typed.Routine, text *source.Text, announced *ast.RoutineDecl, what string) {
	decl := routine.Decl
	d := c.errorf(diag.Type, decl.Header, "this header differs from %s of %s", what, source.Quote(routine.Name)).
		WithNote("it was declared here", text, announced.Header).
		WithHint("repeat the parameters and the result type just as they are there")
	if decl.Word != announced.Word {
		d.Hint = `it is declared with "` + announced.Word.String() + `" there`
	}
	keyword := source.Span{Start: decl.Header.Start, End: decl.Header.Start + len(decl.Word.String())}
	d.Propose(replace(keyword, announced.Word.String()),
		replace(source.Span{Start: decl.Name.Span.End, End: decl.Header.End}, text.Slice(source.Span{Start: announced.Name.Span.End, End: announced.Header.End})))
}

// SymbolFor returns a new symbol that names routine.
func SymbolFor(routine *typed.Routine) *typed.Symbol {
	symbol := &typed.Symbol{Name: routine.Name, Kind: typed.Procedure, Source: routine.Source, Span: routine.Decl.Name.Span, Routine: routine}
	if routine.Result != nil {
		symbol.Kind, symbol.Type = typed.Function, routine.Result.Type
	}
	return symbol
}

// header resolves the parameters and the result of decl, which may be a method.
func (c *checker) header(decl *ast.RoutineDecl, method typed.Method) *typed.Routine {
	routine := &typed.Routine{Name: decl.Name.Text, Source: c.text, Decl: decl, Parent: c.routine, Level: 1, Overload: decl.Overload, Method: method}
	if c.routine == nil {
		routine.Uses, routine.Needs = map[string]bool{}, map[string]bool{}
		c.user = routine
		defer func() { c.user = nil }()
	} else {
		routine.Level = c.routine.Level + 1
	}
	resultName := decl.Name
	if method.Class != nil || decl.Op != ast.NoOp {
		resultName = &ast.Name{At: decl.Name.At, Text: "result"}
	}
	if class := method.Class; class != nil {
		routine.Name = class.Name() + "." + method.Header.Name.Text
		self := &typed.Symbol{Kind: typed.Parameter, Type: class.Type, Used: true}
		routine.Params = []*typed.Symbol{c.place(&ast.Name{At: decl.Name.At, Text: "self"}, self, routine)}
		c.follow(class.Type)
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
	if decl.ResultName != nil {
		resultName = decl.ResultName
	}
	switch {
	case method.Constructor:
		routine.Result = c.place(resultName, &typed.Symbol{Kind: typed.Result, Type: method.Class.Type}, routine)
	case decl.Function:
		routine.Result = c.place(resultName, &typed.Symbol{Kind: typed.Result, Type: c.typeOf(decl.Result)}, routine)
	}
	if decl.Op != ast.NoOp && !decl.BadHeader {
		c.operatorHeader(routine)
	}
	return routine
}

// finishRoutine is the second pass over a routine's declaration.
func (c *checker) finishRoutine(routine *typed.Routine) {
	c.body(routine)
	if routine.Decl.Body != nil || c.unfinished || c.scope.damaged || c.routine == nil && !c.program {
		return
	}
	if slices.ContainsFunc(c.scope.Named(routine.Name), func(symbol *typed.Symbol) bool { return symbol.Routine == routine }) {
		c.errorf(diag.Name, routine.Decl.Name.Span, "%s is declared forward, but never given a body", source.Quote(routine.Name)).
			WithHint("declare it again below, with its body")
	}
}

func (c *checker) body(routine *typed.Routine) {
	outerScope, outerRoutine, outerUser := c.scope, c.routine, c.user
	decl := routine.Decl
	c.scope = &scope{Scope: &typed.Scope{}, parent: c.scope, visible: everything, damaged: c.scope.damaged || decl.BadHeader || c.damaged[routine.Class]}
	c.routine = routine
	if routine.Parent == nil {
		c.user = routine
	}
	local := func(symbol *typed.Symbol) {
		c.declare(&ast.Name{At: ast.At{Span: symbol.Span}, Text: symbol.Name}, symbol)
	}
	for _, param := range routine.Params {
		local(param)
	}
	switch {
	case routine.Result == nil:
	case decl.Op != ast.NoOp || routine.Class != nil && !routine.Constructor:
		local(routine.Result)
	default:
		routine.Symbols = append(routine.Symbols, routine.Result)
	}
	if decl.Body != nil {
		routine.Body = &typed.Block{At: decl.At}
		c.block(decl.Body, routine.Body)
		if last := c.bareReturn(ast.At{Span: source.Span{Start: decl.Span.End - 1, End: decl.Span.End}}); last.Value != nil {
			routine.Body.Body = append(routine.Body.Body, last)
		}
	}
	for _, symbol := range routine.Symbols {
		c.unbind(symbol.Name)
	}
	routine.FrameSize = typed.LayOut(routine.Symbols)
	c.scope, c.routine, c.user = outerScope, outerRoutine, outerUser
}

// bareReturn returns what "return" alone does. A constructor gives its object,
// and a procedure that elsewhere returns a value need not have set one.
func (c *checker) bareReturn(at ast.At) *typed.Return {
	switch r := c.routine; {
	case r != nil && r.Constructor:
		return &typed.Return{At: at, Value: c.variable(at.Span, r.Self())}
	case r != nil && r.Result != nil && r.Decl.Word == lexer.Procedure:
		r.Result.Used = true
		return &typed.Return{At: at, Value: c.variable(at.Span, r.Result)}
	}
	return &typed.Return{At: at}
}
