package eval

import (
	"cmp"
	"fmt"
	"iter"
	"maps"
	"slices"
	"strings"

	"pl0i/history"
	"pl0i/internal/runtime/heap"
	"pl0i/internal/typed"
	"pl0i/internal/typed/types"
	"pl0i/lexer"
)

// State yields entries that make a session like this one, without running
// anything that ran here. They come in three parts: every name, in the order of
// the symbol table; the values, with the heap; and the bodies of the routines,
// which by then can see all that they use.
func (s *Session) State() iter.Seq[history.Record] {
	return func(yield func(history.Record) bool) {
		w := &stateWriter{Session: s, yield: yield, written: map[*typed.Symbol]bool{}, aliases: map[*types.Type]string{}, completed: map[*typed.Symbol]bool{}}
		globals, _ := s.Globals()
		symbols := slices.DeleteFunc(slices.Clone(globals), func(symbol *typed.Symbol) bool {
			return symbol.IsMethod() || s.enumerationOf(symbol) != nil
		})
		w.routines = slices.DeleteFunc(slices.Clone(globals), func(symbol *typed.Symbol) bool { return symbol.Routine == nil })
		w.classes = slices.ContainsFunc(symbols, func(symbol *typed.Symbol) bool { return symbol.Class != nil })
		w.prelude()
		for _, symbol := range symbols {
			w.keepPlace(symbol)
		}
		for _, symbol := range symbols {
			if !w.mustStayBuiltIn(symbol) {
				w.declare(symbol)
			}
		}
		w.values(symbols)
		for _, symbol := range w.routines {
			w.body(symbol)
		}
		if len(w.temporaries) > 0 {
			w.emit(":drop %s", strings.Join(w.temporaries, " "))
		}
		if s.output.Pascal {
			w.emit("if 0 = 1 then writeln; { so that write leaves the line open }")
		}
	}
}

type stateWriter struct {
	*Session
	yield       func(history.Record) bool
	stopped     bool
	written     map[*typed.Symbol]bool // nil if every name counts as written
	aliases     map[*types.Type]string // of the built-in types whose names are taken
	temporaries []string
	routines    []*typed.Symbol
	classes     bool                   // there are some
	completed   map[*typed.Symbol]bool // classes that have their methods, and routines their bodies
	statements  []string               // that are still to be emitted
}

func (w *stateWriter) emit(format string, args ...any) {
	w.stopped = w.stopped || !w.yield(history.Record{Text: fmt.Sprintf(format, args...)})
}

// temporary returns a short name that the session does not use, and that is dropped at the end.
func (w *stateWriter) temporary() string {
	for n := len(w.temporaries) + 1; ; n++ {
		if name := fmt.Sprint("_", n); w.scope.Exact(name) == nil && !slices.Contains(w.temporaries, name) {
			w.temporaries = append(w.temporaries, name)
			return name
		}
	}
}

func (w *stateWriter) prelude() {
	if fit := w.machine.Heap().Fit; fit != heap.Quick {
		w.emit("%s%s", fitCommand, fit)
	}
	for _, folded := range slices.Sorted(maps.Keys(w.scope.Waiting)) { // so that a variable can name it too
		if waiting := w.scope.Waiting[folded]; waiting != nil {
			w.emit("type %s = ^%s;", w.temporary(), waiting.Name)
		}
	}
	for _, t := range []*types.Type{types.Integer, types.Real, types.Boolean, types.String, types.TObject} {
		if slices.ContainsFunc(w.scope.Spellings(typed.Fold(t.Name)), func(s *typed.Symbol) bool { return s.Kind == typed.TypeName }) {
			w.aliases[t] = w.temporary()
			w.emit("type %s = %s;", w.aliases[t], t.Name)
		}
	}
}

// mustStayBuiltIn reports whether symbol hides a word that the values are
// written with. It is then declared after them, unless they need it as a type.
func (w *stateWriter) mustStayBuiltIn(symbol *typed.Symbol) bool {
	takesPointer := func(param *typed.Symbol) bool { return param.Type.Kind == types.PointerKind }
	switch r, folded := symbol.Routine, typed.Fold(symbol.Name); {
	case symbol.Kind == typed.TypeName:
		return false
	case folded == "new" || folded == "dispose": // overloads leave the built-in in sight
		return slices.ContainsFunc(w.scope.Named(symbol.Name), func(member *typed.Symbol) bool {
			return r == nil || !member.Routine.Overload || slices.ContainsFunc(member.Routine.Params, takesPointer)
		})
	default:
		return folded == "true" || folded == "false" || folded == "class" && w.classes
	}
}

// beforeHiding writes the bodies that use a keyword which symbol is about to
// make a name. They were read before it was declared, and must be so again.
func (w *stateWriter) beforeHiding(symbol *typed.Symbol) {
	for word := range lexer.Tokens(symbol.Name) {
		if word.Word == lexer.NoWord && word.Soft == lexer.NoWord || word.Text != symbol.Name {
			return
		}
	}
	for _, user := range w.routines {
		if r := user.Routine; user.Order < symbol.Order && user.Rank < symbol.Rank && !r.Needs[symbol.Name] && r.Decl.Body != nil && !w.completed[user] {
			for token := range lexer.Tokens(r.Source.Slice(r.Decl.Span)) {
				if strings.EqualFold(token.Text, symbol.Name) {
					w.body(user)
				}
			}
		}
	}
}

// keepPlace declares symbol if that can be done by now, and otherwise something in its place.
func (w *stateWriter) keepPlace(symbol *typed.Symbol) {
	const note = "{ keeps the place of a declaration below }"
	if !w.mustStayBuiltIn(symbol) {
		w.beforeHiding(symbol)
	}
	switch name, folded := symbol.Name, typed.Fold(symbol.Name); {
	case w.written[symbol]:
	case w.mustStayBuiltIn(symbol) && (folded == "true" || folded == "false"):
		w.emit("const %s = %d = 1; %s", name, types.Bool(folded == "true").Int, note)
	case w.mustStayBuiltIn(symbol) && (folded == "class" || symbol.Routine != nil && symbol.Routine.Overload): // nothing can keep its place
	case w.mustStayBuiltIn(symbol):
		w.emit("procedure %s; overload; forward; %s", name, note)
	case !slices.ContainsFunc(w.needs(symbol), func(needed *typed.Symbol) bool { return !w.written[needed] }):
		w.declare(symbol)
	case symbol.Class != nil:
		w.emit("type %s = class;", name)
	case symbol.Kind == typed.TypeName:
		w.emit("type %s = %s; %s", name, w.typeText(types.Integer), note)
	case symbol.Routine == nil || len(w.scope.Named(name)) == 1 && symbol.Routine.Decl.Word != lexer.Operator:
		w.emit("const %s = 0; %s", name, note)
	}
}

// declare writes symbol, after what it needs.
func (w *stateWriter) declare(symbol *typed.Symbol) {
	if w.written[symbol] {
		return
	}
	w.beforeHiding(symbol)
	if w.written[symbol] {
		return
	}
	w.written[symbol] = true
	for _, needed := range w.needs(symbol) {
		// A field or a pointer can make do with the declaration that keeps the place.
		if symbol.Kind != typed.TypeName || needed.Class == nil || symbol.Class != nil && needed.Class == symbol.Class.Parent {
			w.declare(needed)
		}
	}
	switch r := symbol.Routine; {
	case r != nil && r.Decl.Word != lexer.Operator && (r.Overload || len(w.scope.Named(symbol.Name)) > 1):
		w.emit("%s; overload; forward;", r.Source.Slice(r.Decl.Header))
	case r != nil:
		w.emit("%s; forward;", r.Source.Slice(r.Decl.Header))
	case symbol.Class != nil:
		w.emit("%s", w.class(symbol.Class, false))
	case symbol.Kind == typed.Variable && !symbol.Fixed && symbol.Type.Scalar() && symbol.Type.Kind != types.PointerKind:
		if value := w.Datum(symbol).Scalar(); !symbol.Type.IsRange() || symbol.Type.Contains(value.Int) {
			w.emit("var %s: %s := %s;", symbol.Name, w.typeText(symbol.Type), w.literal(symbol.Type, value))
			return
		}
		fallthrough // it is still the zero that it started as
	default:
		w.emit("%s", w.source(symbol))
	}
}

// needs returns the types and constants that the declaration of symbol names.
func (w *stateWriter) needs(symbol *typed.Symbol) (needed []*typed.Symbol) {
	add := func(named *typed.Symbol) {
		if named = cmp.Or(w.enumerationOf(named), named); named != nil && named != symbol && (named.Kind == typed.TypeName || named.Kind == typed.Constant) {
			needed = append(needed, named)
		}
	}
	if r := symbol.Routine; r != nil {
		for token := range lexer.Tokens(r.Source.Slice(r.Decl.Header)) {
			if named := w.Lookup(token.Text); named != nil && r.Needs[named.Name] {
				add(named)
			}
		}
		return needed
	}
	seen := map[*types.Type]bool{}
	var visit func(t *types.Type, own bool)
	visit = func(t *types.Type, own bool) {
		if t == nil || seen[t] {
			return
		}
		switch seen[t] = true; {
		case !own && w.nameOf(t) != nil:
			add(w.nameOf(t))
		case t.Referent != nil && symbol.Kind != typed.TypeName || t.IsClass(): // in a type, a pointer can wait
			add(w.scope.Exact(t.Referent.Name))
		default:
			visit(t.Base(), false)
			visit(t.Index, false)
			visit(t.Elem, false)
			for _, field := range t.Fields {
				visit(field.Type, false)
			}
		}
	}
	if class := symbol.Class; class != nil && class.Parent != nil {
		visit(class.Parent.Type, false)
		visit(class.Object(), true)
	} else {
		visit(symbol.Type, symbol.Kind == typed.TypeName)
	}
	return needed
}

// body completes a routine, after all that it names.
func (w *stateWriter) body(symbol *typed.Symbol) {
	r := symbol.Routine
	if w.completed[symbol] || r.Decl.Body == nil {
		return
	}
	if w.completed[symbol] = true; r.Class != nil {
		w.addMethods(r.Class)
	} else {
		w.declare(symbol)
	}
	for _, name := range slices.Sorted(maps.Keys(r.Needs)) {
		for _, needed := range w.scope.Named(name) {
			if needed.IsMethod() {
				w.addMethods(needed.Routine.Class)
			} else {
				w.declare(cmp.Or(w.enumerationOf(needed), needed))
			}
		}
	}
	w.emit("%s", w.source(symbol))
}

// addMethods declares class again. Its objects were made without them, so that no constructor or destructor ran.
func (w *stateWriter) addMethods(class *typed.Class) {
	if class == nil || class == typed.TObject {
		return
	}
	if symbol := w.scope.Exact(class.Name()); symbol != nil && !w.completed[symbol] {
		w.completed[symbol] = true
		w.declare(symbol)
		if w.addMethods(class.Parent); len(class.Methods) > 0 {
			w.emit("%s", w.class(class, true))
		}
	}
}
