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
	byReference // to a "var" parameter, which may do either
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
	f.read(entry.Body)
	return f.uses
}

// read notes the uses in node. Whatever neither stores nor names a place just reads its parts.
func (f *finder) read(node typed.Node) {
	ast.Walk(node, typed.Parts, func(node typed.Node) bool {
		switch n := node.(type) {
		case *typed.Assign:
			if f.read(n.Value); n.Op != ast.NoOp {
				f.read(n.Target)
			}
			f.place(n.Target, writing)
		case *typed.Read:
			for _, target := range n.Targets {
				f.place(target, writing)
			}
		case *typed.Var, *typed.Field, *typed.Index:
			f.place(n.(typed.Expr), reading)
		case *typed.Call:
			for i, argument := range n.Args {
				if n.Callee.Routine.Params[i].Kind == typed.Reference {
					f.place(argument, byReference)
				} else {
					f.read(argument)
				}
			}
		default:
			return true
		}
		return false
	})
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
