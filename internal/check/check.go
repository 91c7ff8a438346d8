// Package check takes a syntax tree and gives a typed one, or its name and type errors.
//
// It is the only place where a name is resolved. Each block has a scope, and a
// scope has the block round it as its parent. A name is sought outwards by its
// exact spelling, then in any letter case, and last among the built-ins. What
// comes out is a symbol with a level and an address, so no later stage looks a
// name up. A caller who wants to know what each name meant sets Options.Listen.
//
// A block is checked in two passes: first its declarations, then the bodies and
// statements, each seeing only what was declared before it. That is how a call,
// and nothing else, can name a routine that comes later.
//
// Types are worked out from the leaves up. Where an integer must become a real,
// the checker puts a node for that in the tree. An expression with a mistake
// gets the type Invalid, which suits everything, so the mistake is reported once.
//
// The outermost scope belongs to the session and outlives the entry. The checker
// changes it only through Globals, so that the session can undo the change.
package check

import (
	"context"
	"sync"

	"pl0i/internal/ast"
	"pl0i/internal/text/diag"
	"pl0i/internal/text/source"
	"pl0i/internal/typed"
	"pl0i/internal/typed/builtin"
	"pl0i/internal/typed/types"
)

// Globals is the outermost block, which outlives an entry. The checker reads
// Scope, and changes it only through the functions, so that its owner can undo that.
type Globals struct {
	Scope *typed.Scope
	// Declare enters a symbol. It fails if there is no memory for a variable.
	Declare func(*typed.Symbol) error
	// Use marks a symbol as used.
	Use func(*typed.Symbol)
}

// Options say how to check.
type Options struct {
	// Assume declares an unknown name as a global integer variable.
	Assume bool
	// Context, if set, can stop the check: names in very deep blocks are slow to find.
	Context context.Context
	// Listen, if set, is told what each name means, in no useful order.
	Listen func(Resolution)
	// UnknownHint replaces the advice to declare a name that is like no other.
	UnknownHint string
}

// A Resolution is what the checker found a name to mean: a Symbol, a Builtin or neither.
type Resolution struct {
	Name    *ast.Name
	Symbol  *typed.Symbol
	Builtin *builtin.Builtin
	Later   bool // Symbol is a routine that is declared further down
	// Declares says that Name is being declared, and so hides Symbol or stands beside it.
	Declares bool
}

type checker struct {
	Options
	globals    Globals
	text       *source.Text
	errors     diag.List
	entry      *typed.Entry
	stop       *diag.Diagnostic // where the context ended the check
	unfinished bool
	program    bool

	outermost scope
	scope     *scope
	routine   *typed.Routine // the one whose body is being checked
	user      *typed.Routine // the global one around it, which notes the names that it uses
	loops     int

	firstOrder int                             // of the globals that this entry declares
	replaced   map[*typed.Symbol]*typed.Symbol // from a global of this entry to the one that it replaces
	unknown    map[string]bool                 // names already reported
	fields     map[*types.Type]fieldIndex
}

// A scope is a block's table as seen from one place in it.
type scope struct {
	*typed.Scope
	parent  *scope
	visible int // the symbols below this Order; the rest are declared later
	damaged bool
}

const everything = int(^uint(0) >> 1)

// spareCheckers saves a pipe of short entries from making a checker for each.
var spareCheckers = sync.Pool{New: func() any { return new(checker) }}

func newChecker(globals Globals, text *source.Text) *checker {
	c := spareCheckers.Get().(*checker)
	*c = checker{globals: globals, text: text, entry: &typed.Entry{Source: text}, firstOrder: globals.Scope.Next()}
	c.outermost = scope{Scope: globals.Scope, visible: everything}
	c.scope = &c.outermost
	return c
}

// Entry checks an entry or a program, declaring its globals as it goes.
func Entry(entry *ast.Entry, globals Globals, options Options) (*typed.Entry, diag.List) {
	c := newChecker(globals, entry.Source)
	defer spareCheckers.Put(c)
	c.Options, c.unfinished, c.program = options, entry.Unfinished, entry.Program
	c.entry.Span = entry.Span
	c.entry.Body = c.block(&entry.Block)
	c.entry.Body.Span = entry.Span
	if c.stop != nil {
		return c.entry, diag.List{c.stop} // any other error may be for a name that was passed over
	}
	if c.Assume {
		c.explainAssumptions()
	}
	c.errors.Sort()
	return c.entry, c.errors
}

// Header checks a global routine's header again, against today's globals.
func Header(old *typed.Routine, globals Globals) (*typed.Routine, diag.List) {
	c := newChecker(globals, old.Source)
	return c.header(old.Decl), c.errors
}

// Body completes a routine that Header gave.
func Body(routine *typed.Routine, globals Globals) diag.List {
	c := newChecker(globals, routine.Source)
	c.body(routine)
	c.errors.Sort()
	return c.errors
}

// A task is the second pass over one item of a block.
type task struct {
	visible   int
	routine   *typed.Routine
	statement ast.Stmt
	initial   typed.Stmt
}

func (c *checker) block(block *ast.Block) *typed.Block {
	c.scope.damaged = c.scope.damaged || block.Damaged
	var room [2]task
	tasks := room[:0]
	for _, item := range block.Items {
		var t task
		switch item := item.(type) {
		case *ast.ConstDecl:
			c.constDecl(item)
		case *ast.TypeDecl:
			c.declare(item.Name, &typed.Symbol{Kind: typed.TypeName, Type: c.typeOf(item.Type).Named(item.Name.Text)})
		case *ast.VarDecl:
			t.initial = c.varDecl(item)
		case *ast.RoutineDecl:
			t.routine = c.routineDecl(item)
		case ast.Stmt:
			t.statement = item
		}
		if t != (task{}) {
			t.visible = c.scope.Next()
			tasks = append(tasks, t)
		}
	}
	result := &typed.Block{}
	for _, t := range tasks {
		c.scope.visible = t.visible
		switch {
		case t.routine != nil:
			c.finishRoutine(t.routine)
		case t.initial != nil:
			result.Body = append(result.Body, t.initial)
		default:
			result.Body = append(result.Body, c.statement(t.statement))
		}
	}
	return result
}

// stopped reports whether the name at span, like all after it, is to be passed over.
func (c *checker) stopped(span source.Span) bool {
	if c.stop == nil && c.Context != nil && c.Context.Err() != nil {
		cause := context.Cause(c.Context)
		c.stop = diag.Errorf(diag.Runtime, c.text, span, "%v", cause)
		c.stop.Cause = cause
	}
	return c.stop != nil
}

func (c *checker) errorf(kind diag.Kind, span source.Span, format string, args ...any) *diag.Diagnostic {
	d := diag.Errorf(kind, c.text, span, format, args...)
	c.errors = append(c.errors, d)
	return d
}

func bad(span source.Span) typed.Expr {
	return &typed.Const{Info: typed.Info{Span: span, Type: types.Invalid}}
}

func typeOf(x typed.Expr) *types.Type { return x.About().Type }
func spanOf(x typed.Expr) source.Span { return x.About().Span }
func invalid(x typed.Expr) bool       { return typeOf(x) == types.Invalid }

// describe words a type with its article, as in "an integer".
func describe(t *types.Type) string {
	name := source.Shorten(t.String(), 80)
	if !t.Scalar() && t.Name != "" {
		return "a value of type " + name
	}
	if t == types.Integer || t.Kind == types.ArrayKind {
		return "an " + name
	}
	return "a " + name
}
