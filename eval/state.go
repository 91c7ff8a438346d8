package eval

import (
	"fmt"
	"iter"
	"math"
	"strings"

	"pl0i/history"
	"pl0i/internal/typed"
	"pl0i/internal/typed/builtin"
	"pl0i/internal/typed/types"
)

// cellsPerEntry keeps the entries that fill a large array small.
const cellsPerEntry = 1000

// State yields entries that make a session like this one, without running
// anything that ran here: each name with its exact value, and then the bodies
// of the routines, which by then can see all that they use.
func (s *Session) State() iter.Seq[history.Record] {
	return func(yield func(history.Record) bool) {
		w := stateWriter{Session: s, yield: yield, written: map[string]bool{}}
		symbols := s.scope.Symbols()
		var late []*typed.Symbol
		for _, symbol := range symbols {
			if w.mustWait(symbol) {
				w.emit("const %s = 0; { keeps the place of a declaration below }", symbol.Name)
				late = append(late, symbol)
			} else {
				w.declaration(symbol)
			}
		}
		for _, wantTypes := range []bool{true, false} {
			for _, symbol := range late {
				if (symbol.Kind == typed.TypeName) == wantTypes {
					w.declaration(symbol)
				}
			}
		}
		for _, symbol := range symbols {
			if r := symbol.Routine; r != nil && r.Decl.Body != nil {
				w.emit("%s", w.source(symbol))
			}
		}
		if s.output.Pascal {
			w.emit("if 0 = 1 then writeln; { so that write leaves the line open }")
		}
	}
}

type stateWriter struct {
	*Session
	yield   func(history.Record) bool
	stopped bool
	written map[string]bool // nil if every name counts as written
}

func (w *stateWriter) emit(format string, args ...any) {
	w.stopped = w.stopped || !w.yield(history.Record{Text: fmt.Sprintf(format, args...)})
}

// mustWait reports whether symbol would hide a built-in type from the
// declarations after it, or is a routine that needs a type not yet written.
func (w *stateWriter) mustWait(symbol *typed.Symbol) bool {
	if b := builtin.Find(symbol.Name); b != nil && b.IsType() && symbol.Kind == typed.TypeName {
		return true
	}
	if symbol.Routine != nil {
		for name := range symbol.Routine.Needs {
			needed := w.scope.Exact(name)
			if needed != nil && !w.written[name] && (needed.Kind == typed.TypeName || needed.Kind == typed.Constant) {
				return true
			}
		}
	}
	return false
}

func (w *stateWriter) declaration(symbol *typed.Symbol) {
	switch r := symbol.Routine; {
	case r != nil:
		w.emit("%s; forward;", r.Source.Slice(r.Decl.Header))
	case symbol.Kind == typed.Variable:
		w.variable(symbol)
	default:
		w.emit("%s", w.source(symbol))
	}
	w.written[symbol.Name] = true
}

// typeText uses a type's name only while that still means it.
func (w *stateWriter) typeText(t *types.Type) string {
	if named := w.scope.Exact(t.Name); named != nil && (w.written == nil || w.written[t.Name]) && named.Kind == typed.TypeName && named.Type == t {
		return t.Name
	}
	return t.Structure(w.typeText)
}

func (w *stateWriter) variable(symbol *typed.Symbol) {
	d := w.Datum(symbol)
	if d.Type.Scalar() {
		w.emit("var %s: %s := %s;", symbol.Name, d.Type, w.literal(d.Type, d.Scalar()))
		return
	}
	w.emit("%s", w.source(symbol))
	var stores []string
	for offset, cell := range d.Cells {
		if cell != 0 && !w.stopped {
			path, t := d.Type.Path(offset, nil)
			stores = append(stores, fmt.Sprintf("  %s%s := %s", symbol.Name, path, w.literal(t, d.Part(t, offset).Scalar())))
		}
		if len(stores) == cellsPerEntry || len(stores) > 0 && offset == len(d.Cells)-1 {
			w.emit("begin\n%s\nend;", strings.Join(stores, ";\n"))
			stores = stores[:0]
		}
	}
}

func (w *stateWriter) literal(t *types.Type, v types.Value) string {
	const infinity = "1e308 * 10"
	text := t.Describe(v)
	switch {
	case t == types.Integer:
		return types.IntegerLiteral(v.Int)
	case t == types.Boolean && len(w.scope.Spellings(text)) > 0: // the user has taken the name
		return fmt.Sprintf("%d = 1", v.Int)
	case math.IsNaN(v.Real):
		return infinity + " * 0"
	case math.IsInf(v.Real, 0):
		return strings.Replace(text, "inf", infinity, 1)
	}
	return text
}

// Declaration returns source that declares a global as it is now: a routine as
// it was written, and anything else with its constants and bounds resolved.
func (s *Session) Declaration(symbol *typed.Symbol) string {
	return (&stateWriter{Session: s}).source(symbol)
}

func (w *stateWriter) source(symbol *typed.Symbol) string {
	switch r := symbol.Routine; {
	case r != nil:
		return r.Source.Slice(r.Decl.Span) + ";"
	case symbol.Kind == typed.Constant:
		return fmt.Sprintf("const %s = %s;", symbol.Name, w.literal(symbol.Type, symbol.Value))
	case symbol.Kind == typed.TypeName:
		return fmt.Sprintf("type %s = %s;", symbol.Name, symbol.Type.Structure(w.typeText))
	}
	return fmt.Sprintf("var %s: %s;", symbol.Name, w.typeText(symbol.Type))
}
