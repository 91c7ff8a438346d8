package symtab

import (
	"strings"

	"pl0i/internal/text/source"
	"pl0i/internal/typed"
	"pl0i/internal/typed/types"
)

const longestType = 100 // characters

// TypeOf words a symbol's type; for a routine, its parameters and result.
func TypeOf(symbol *typed.Symbol) string {
	switch class := symbol.Class; {
	case class != nil && class.Parent != nil && class.Parent != typed.TObject:
		return source.Shorten("class("+class.Parent.Name()+")", longestType)
	case class != nil:
		return "class"
	case symbol.Routine == nil:
		return brief(symbol.Type, symbol.Kind == typed.TypeName)
	}
	var params []string
	for _, param := range first(symbol.Routine.WrittenParams()) {
		if param.Kind == typed.Reference {
			params = append(params, "var "+brief(param.Type, false))
		} else {
			params = append(params, brief(param.Type, false))
		}
	}
	text := "(" + strings.Join(params, ", ") + ")"
	switch {
	case symbol.Kind == typed.Function && !symbol.Routine.Constructor:
		text += ": " + brief(symbol.Type, false)
	case len(params) == 0:
		return ""
	}
	return source.Shorten(text, longestType)
}

// first returns as much of list as could be seen in a cell.
func first[E any](list []E) []E { return list[:min(len(list), longestType/2)] }

// brief writes the start of t, which it opens up if it is declared here. Many
// names can share one huge type, so the cost must not follow its size.
func brief(t *types.Type, declaredHere bool) string {
	room := longestType
	var part func(*types.Type) string
	part = func(t *types.Type) string {
		switch room--; {
		case room < 0:
			return "…"
		case t.Name != "" && !declaredHere:
			return source.Shorten(t.Name, longestType+1)
		}
		start := *t
		if declaredHere = false; t.Kind == types.EnumKind && !t.IsRange() {
			start.Constants = first(t.Constants)
		} else if t.Kind == types.RecordKind && t.Choice == nil {
			start.Fields = first(t.Fields)
		} else {
			return t.Structure(part)
		}
		return start.Structure(part)
	}
	return source.Shorten(part(t), longestType)
}
