package eval

import (
	"cmp"
	"fmt"
	"math"
	"strings"

	"pl0i/internal/ast"
	"pl0i/internal/typed"
	"pl0i/internal/typed/types"
)

// This file writes declarations and scalars back as source.

// Declaration returns source that declares a global as it is now: a routine as
// it was written, and anything else with its constants and bounds resolved.
func (s *Session) Declaration(symbol *typed.Symbol) string {
	return (&stateWriter{Session: s}).source(cmp.Or(s.enumerationOf(symbol), symbol))
}

// enumerationOf returns the type that symbol was declared in, if it is a constant of an enumeration.
func (s *Session) enumerationOf(symbol *typed.Symbol) *typed.Symbol {
	if symbol == nil || !symbol.Listed {
		return nil
	}
	return s.nameOf(symbol.Type)
}

// nameOf returns the declaration that t's name comes from, if that still stands.
func (s *Session) nameOf(t *types.Type) *typed.Symbol {
	if named := s.scope.Exact(t.Name); named != nil && named.Kind == typed.TypeName && named.Type == t {
		return named
	}
	return nil
}

func (w *stateWriter) source(symbol *typed.Symbol) string {
	switch r, t := symbol.Routine, symbol.Type; {
	case r != nil:
		return r.Source.Slice(r.Decl.Span) + ";"
	case symbol.Class != nil && symbol.Name == symbol.Class.Name():
		return w.class(symbol.Class, true)
	case symbol.Fixed:
		return fmt.Sprintf("const %s: %s = %s;", symbol.Name, w.typeText(t), w.constant(w.Datum(symbol)))
	case symbol.Kind == typed.Constant && t.Referent != nil:
		return fmt.Sprintf("const %s: %s = nil;", symbol.Name, w.typeText(t))
	case symbol.Kind == typed.Constant:
		return fmt.Sprintf("const %s = %s;", symbol.Name, w.literal(t, symbol.Value))
	case symbol.Kind == typed.TypeName && t.Name == symbol.Name && w.aliases[t] == "":
		return fmt.Sprintf("type %s = %s;", symbol.Name, t.Structure(w.typeText))
	case symbol.Kind == typed.TypeName:
		return fmt.Sprintf("type %s = %s;", symbol.Name, w.typeText(t))
	}
	return fmt.Sprintf("var %s: %s;", symbol.Name, w.typeText(symbol.Type))
}

// typeText uses a type's name only while that still means it.
func (w *stateWriter) typeText(t *types.Type) string {
	if alias := w.aliases[t]; alias != "" {
		return alias
	}
	if w.nameOf(t) != nil {
		return t.Name
	}
	return t.Structure(w.typeText)
}

func (w *stateWriter) class(class *typed.Class, withMethods bool) string {
	if class.Parent == nil {
		return fmt.Sprintf("type %s = class;", class.Name())
	}
	lines := []string{fmt.Sprintf("type %s = class(%s)", class.Name(), w.typeText(class.Parent.Type))}
	if class.Parent == typed.TObject {
		lines[0] = fmt.Sprintf("type %s = class", class.Name())
	}
	for _, field := range class.Fields {
		lines = append(lines, fmt.Sprintf("  %s: %s;", field.Name, w.typeText(field.Type)))
	}
	for _, member := range class.Decl.Type.(*ast.ClassType).Members {
		if header, isMethod := member.(*ast.RoutineDecl); isMethod && withMethods {
			lines = append(lines, "  "+strings.TrimSuffix(class.Source.Slice(header.Span), ";")+";")
		}
	}
	return strings.Join(lines, "\n") + "\nend;"
}

// constant writes the value of a constant array or record.
func (w *stateWriter) constant(d types.Datum) string {
	var parts []string
	switch t := d.Type; t.Kind {
	case types.ArrayKind:
		for offset := 0; offset < t.Size; offset += t.Elem.Size {
			parts = append(parts, w.constant(d.Part(t.Elem, offset)))
		}
		return "(" + strings.Join(parts, ", ") + ")"
	case types.RecordKind:
		for field := range d.Fields() {
			parts = append(parts, field.Name+": "+w.constant(d.Part(field.Type, field.Offset)))
		}
		return "(" + strings.Join(parts, "; ") + ")"
	}
	return w.literal(d.Type, d.Scalar())
}

func (w *stateWriter) literal(t *types.Type, v types.Value) string {
	const infinity = "1e308 * 10"
	switch text := t.Base().Describe(v); {
	case t.Kind == types.IntegerKind:
		return types.IntegerLiteral(v.Int)
	case t.Kind == types.BooleanKind && len(w.scope.Spellings(text)) > 0: // the user has taken the name
		return fmt.Sprintf("%d = 1", v.Int)
	case math.IsNaN(v.Real):
		return infinity + " * 0"
	case math.IsInf(v.Real, 0):
		return strings.Replace(text, "inf", infinity, 1)
	default:
		return text
	}
}
