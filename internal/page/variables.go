package page

import (
	"context"
	"io"
	"strconv"

	"pl0i/internal/dialogue"
	"pl0i/internal/runtime/textio"
	"pl0i/internal/text/result"
	"pl0i/internal/typed"
	"pl0i/internal/typed/types"
	"pl0i/meta"
)

const (
	mostVariables = 300
	mostElements  = 64      // that are drawn of one array
	mostRows      = 12      // of a matrix, and as many columns
	mostCompared  = 1 << 20 // cells of one variable
	briefElement  = 24      // characters
)

type variables struct {
	Rows []variable `json:"rows"`
	More int        `json:"more"`
}

// A variable is a row of ":vars".
type variable struct {
	Name    string `json:"name"`
	Kind    string `json:"kind"`
	Type    string `json:"type"`
	Was     string `json:"was,omitzero"` // the value that the last entry replaced
	element        // all of it
	sum     uint64 // of its cells, for a change that Value is too short to show
}

// An element is a value, which for an array has elements in turn.
type element struct {
	Index    string    `json:"index,omitzero"`
	Value    string    `json:"value"`
	Changed  bool      `json:"changed,omitzero"`
	Elements []element `json:"elements,omitempty"`
	More     int       `json:"more,omitzero"`
}

// showVariables sends the symbol table, marked where it differs from the last that was sent.
func (h *host) showVariables(ctx context.Context) {
	table := &result.Table{}
	shell := &meta.Shell{Session: h.shell.Session, Output: textio.NewOutput(io.Discard), Show: func(r result.Result) error {
		if rows, ok := r.(*result.Table); ok {
			table = rows
		}
		return nil
	}}
	if dialogue.Runner(shell).Script(context.WithoutCancel(ctx), fileText("", ":vars")) != nil {
		return
	}
	shown := variables{Rows: []variable{}, More: max(0, table.Len()-mostVariables)}
	now := map[string]variable{}
	for _, row := range table.Rows[shown.More:] {
		v := h.variable(row.Cells)
		key := v.Name + " " + v.Kind + " " + v.Type
		old, known := h.variables[key]
		if v.mark(old.element); known && old.Value != v.Value {
			v.Was = old.Value
		}
		v.Changed = h.variables != nil && (v.Changed || !known || old.sum != v.sum)
		now[key], shown.Rows = v, append(shown.Rows, v)
	}
	h.variables = now
	h.tell("variables", shown)
}

func (h *host) variable(cells []string) variable {
	v := variable{Name: cells[0], Kind: cells[1], Type: cells[2]}
	if symbol := h.shell.Session.Lookup(v.Name); symbol != nil && symbol.Kind == typed.Variable {
		datum := h.shell.Session.Datum(symbol)
		v.element = elementOf(datum, 0)
		for _, cell := range datum.Cells[:min(len(datum.Cells), mostCompared)] {
			v.sum = v.sum*1099511628211 + uint64(cell) // FNV's prime
		}
	}
	v.Value = cells[3]
	return v
}

// elementOf takes an array apart, down to two levels.
func elementOf(d types.Datum, depth int) element {
	e, t := element{Value: d.Brief(briefElement)}, d.Type
	if t.Kind != types.ArrayKind || depth == 2 {
		return e
	}
	count, most := int(t.High-t.Low+1), mostElements
	if depth == 1 || t.Elem.Kind == types.ArrayKind {
		most = mostRows
	}
	for i := range min(count, most) {
		part := elementOf(d.Part(t.Elem, i*t.Elem.Size), depth+1)
		part.Index = strconv.FormatInt(t.Low+int64(i), 10)
		e.Elements = append(e.Elements, part)
	}
	e.More = count - len(e.Elements)
	return e
}

func (e *element) mark(old element) {
	e.Changed = e.Value != old.Value
	for i := range min(len(e.Elements), len(old.Elements)) {
		e.Elements[i].mark(old.Elements[i])
	}
}
