package attribute

import (
	"pl0i/internal/ast"
	"pl0i/internal/text/source"
	"pl0i/internal/typed"
)

type access uint8

const (
	reading access = iota
	writing
	lending // to a "var" parameter, which may do either
)

// A use is one mention of an attribute in an action.
type use struct {
	binding
	access access
	span   source.Span
}

// A finder lists the uses in a checked action, in the order that they happen.
type finder struct {
	*order
	text *source.Text
	uses []use
}

func (o *order) usesIn(entry *typed.Entry) []use {
	f := &finder{order: o, text: entry.Source}
	f.statements(entry.Body)
	return f.uses
}

func (f *finder) statements(list ...typed.Stmt) {
	for _, s := range list {
		switch s := s.(type) {
		case *typed.Block:
			f.statements(s.Body...)
		case *typed.Assign:
			if f.read(s.Value); s.Op != ast.NoOp {
				f.read(s.Target)
			}
			f.place(s.Target, writing)
		case *typed.CallStmt:
			f.read(s.Call)
		case *typed.If:
			f.read(s.Cond)
			f.statements(s.Then, s.Else)
		case *typed.While:
			f.read(s.Cond)
			f.statements(s.Body)
		case *typed.Repeat:
			f.statements(s.Body)
			f.read(s.Cond)
		case *typed.For:
			f.read(s.From, s.To)
			f.statements(s.Body)
		case *typed.Case:
			f.read(s.Subject)
			for _, arm := range s.Arms {
				f.statements(arm.Body)
			}
			f.statements(s.Else)
		case *typed.Read:
			for _, target := range s.Targets {
				f.place(target, writing)
			}
		case *typed.Write:
			for _, item := range s.Items {
				f.read(item.Value, item.Width, item.Decimals)
			}
		}
	}
}

func (f *finder) read(list ...typed.Expr) {
	for _, x := range list {
		switch x := x.(type) {
		case *typed.Var, *typed.Field, *typed.Index:
			f.place(x, reading)
		case *typed.Char:
			f.read(x.String, x.Index)
		case *typed.Unary:
			f.read(x.X)
		case *typed.Binary:
			chain := x.Chain()
			f.read(chain[0].Left)
			for _, link := range chain {
				f.read(link.Right)
			}
		case *typed.Builtin:
			f.read(x.Args...)
		case *typed.Call:
			for i, argument := range x.Args {
				if x.Callee.Routine.Params[i].Kind == typed.Reference {
					f.place(argument, lending)
				} else {
					f.read(argument)
				}
			}
		}
	}
}

// place notes the attribute that x is or is a part of; for a whole symbol, all of them.
func (f *finder) place(x typed.Expr, how access) {
	switch x := x.(type) {
	case *typed.Var:
		f.note(x, "", x.Span, how)
	case *typed.Field:
		if owner, direct := x.Record.(*typed.Var); direct {
			f.note(owner, x.Field.Name, x.Span, how)
		} else {
			f.place(x.Record, how)
		}
	case *typed.Index:
		f.read(x.Index)
		f.place(x.Array, how)
	default:
		f.read(x)
	}
}

func (f *finder) note(owner *typed.Var, name string, span source.Span, how access) {
	place, isSymbol := f.places[owner.Symbol]
	if !isSymbol {
		return
	}
	_, span = f.code.inFile(f.text, span)
	for i, a := range f.shape(place).attributes {
		if name == "" || name == a.Name {
			f.uses = append(f.uses, use{binding{slot{place, i}, owner.Symbol}, how, span})
		}
	}
}
