// Package symtab takes symbols and gives the table that a course draws of
// them: each block's names under its procedure, in Wirth's layout.
package symtab

import (
	"strconv"
	"strings"

	"pl0i/internal/text/result"
	"pl0i/internal/text/source"
	"pl0i/internal/typed"
	"pl0i/internal/typed/types"
)

const (
	deepestIndent = 8
	longestType   = 100 // characters
)

// Table lists symbols and all that is declared inside them. Entries gives the
// address of each routine's p-code.
func Table(symbols []*typed.Symbol, entries map[*typed.Routine]int) *result.Table {
	rows := result.NewTable("NAME", "KIND", "TYPE", "LEVEL", "ADDRESS", "SIZE", "USED").AlignRight(3, 4, 5)
	add(rows, symbols, entries)
	return rows
}

func add(rows *result.Table, symbols []*typed.Symbol, entries map[*typed.Routine]int) {
	for _, symbol := range symbols {
		address, size, used := "", "", "no"
		switch {
		case symbol.Kind.Stored():
			address, size = strconv.Itoa(symbol.Address), strconv.Itoa(symbol.Size())
		case symbol.Kind == typed.TypeName:
			size = strconv.Itoa(symbol.Type.Size)
		case symbol.Routine != nil:
			size = strconv.Itoa(symbol.Routine.FrameSize)
			if entry, ok := entries[symbol.Routine]; ok {
				address = strconv.Itoa(entry)
			}
		}
		if symbol.Used || symbol.Kind == typed.Result {
			used = "yes"
		}
		indent := strings.Repeat("  ", min(symbol.Level, deepestIndent))
		rows.AddAt(PlaceOf(symbol), indent+symbol.Name, symbol.Kind.String(), TypeOf(symbol), strconv.Itoa(symbol.Level), address, size, used)
		if symbol.Routine != nil {
			add(rows, symbol.Routine.Symbols, entries)
		} else {
			addFields(rows, indent+"  ", symbol.Type, symbol.Kind == typed.TypeName)
		}
	}
}

// addFields lists a record's fields where it is written out, and not where it is only named.
func addFields(rows *result.Table, indent string, t *types.Type, declaredHere bool) {
	if t.Name != "" && !declaredHere {
		return
	}
	if t.Kind == types.ArrayKind {
		addFields(rows, indent, t.Elem, false)
	}
	for _, field := range t.Fields {
		rows.Add(indent+"."+field.Name, "field", source.Shorten(field.Type.String(), longestType), "",
			"+"+strconv.Itoa(field.Offset), strconv.Itoa(field.Type.Size))
		addFields(rows, indent[:min(len(indent), 2*deepestIndent)]+"  ", field.Type, false)
	}
}

// PlaceOf returns where symbol is declared.
func PlaceOf(symbol *typed.Symbol) result.Place {
	return result.Place{Source: symbol.Source, Span: symbol.Span}
}

// TypeOf words a symbol's type; for a routine, its parameters and result.
func TypeOf(symbol *typed.Symbol) string {
	if symbol.Kind == typed.TypeName {
		return source.Shorten(symbol.Type.Structure((*types.Type).String), longestType)
	}
	if symbol.Routine == nil {
		return source.Shorten(symbol.Type.String(), longestType)
	}
	var params []string
	for _, param := range symbol.Routine.Params {
		if param.Kind == typed.Reference {
			params = append(params, "var "+param.Type.String())
		} else {
			params = append(params, param.Type.String())
		}
	}
	text := "(" + strings.Join(params, ", ") + ")"
	switch {
	case symbol.Kind == typed.Function:
		text += ": " + symbol.Type.String()
	case len(params) == 0:
		return ""
	}
	return source.Shorten(text, longestType)
}
