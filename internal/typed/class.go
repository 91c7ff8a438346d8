package typed

import (
	"strings"

	"pl0i/internal/ast"
	"pl0i/internal/text/source"
	"pl0i/internal/typed/types"
)

// A Class is what a class has beyond its type. Like its Referent, it outlives
// a redeclaration, which changes it in place: a machine must then forget its code.
type Class struct {
	// Type is that of its variables. The Referent has its name, its number and its objects' layout.
	Type   *types.Type
	Parent *Class // nil for TObject, and for a class that is only announced
	// Source and Decl are its latest declaration. TObject has none.
	Source *source.Text
	Decl   *ast.TypeDecl
	// Fields and Methods are its own, in the order written.
	Fields  []types.Field
	Methods []*Symbol
	// Slots is its virtual method table. Slot 0 is Destroy.
	Slots []*Symbol
}

// Name returns the name of the class.
func (c *Class) Name() string { return c.Type.Referent.Name }

// Object returns the layout of its objects, or nil if it is only announced.
func (c *Class) Object() *types.Type { return c.Type.Referent.Type }

// Named returns its own methods of that name: those spelt just so or, with none, in any letter case.
func (c *Class) Named(name string) []*Symbol {
	var exact, alike []*Symbol
	for _, method := range c.Methods {
		switch own := method.Routine.Header.Name.Text; {
		case own == name:
			exact = append(exact, method)
		case strings.EqualFold(own, name):
			alike = append(alike, method)
		}
	}
	if exact == nil {
		return alike
	}
	return exact
}

// TObject is the class that all others descend from. All sessions share it, so
// nothing in it is ever changed. Its Free and ClassName are no routines: see Call and ClassName.
var TObject = func() *Class {
	class := &Class{Type: types.TObject}
	create := emptyMethod("constructor", "Create", Method{Class: class, Constructor: true})
	destroy := emptyMethod("destructor", "Destroy", Method{Class: class, Virtual: true})
	class.Methods, class.Slots = []*Symbol{create, destroy}, []*Symbol{destroy}
	return class
}()

func emptyMethod(keyword, name string, method Method) *Symbol {
	text := &source.Text{Name: "<built-in>", Content: keyword + " TObject." + name + "; begin end;"}
	at := ast.At{Span: source.Span{End: len(text.Content)}}
	decl := &ast.RoutineDecl{At: at, Header: at.Span, Name: &ast.Name{At: at, Text: name}, Body: &ast.Block{}}
	method.Header = decl
	text.Position(0) // so that no later call has lines to count
	r := &Routine{Name: "TObject." + name, Source: text, Decl: decl, Level: 1, Body: &Block{At: at}, Method: method}
	local := func(name string, kind Kind) *Symbol {
		symbol := &Symbol{Name: name, Kind: kind, Type: types.TObject, Source: text, Span: at.Span, Owner: r, Level: 1}
		r.Symbols = append(r.Symbols, symbol)
		return symbol
	}
	symbol := &Symbol{Name: r.Name, Kind: Procedure, Source: text, Span: at.Span, Used: true, Routine: r}
	r.Params = []*Symbol{local("self", Parameter)}
	if method.Constructor {
		r.Result, symbol.Kind, symbol.Type = local(name, Result), Function, types.TObject
		r.Body.Body = []Stmt{&Return{At: at, Value: &Var{Info: Info{Span: at.Span, Type: types.TObject}, Symbol: r.Self()}}}
	}
	r.FrameSize = LayOut(r.Symbols)
	return symbol
}
