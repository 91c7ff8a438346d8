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
// Types are worked out from the leaves up, and the tree says all that follows
// from them: an integer that becomes a real and a value that must lie in a range
// get a node, and a method, an overload or a declared operator becomes the call
// of one routine. An expression with a mistake gets the type Invalid, which suits
// everything, so the mistake is reported once.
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

// Globals is the outermost block, which outlives an entry. The checker tells its
// owner of every change through the functions, so that the owner can undo it.
type Globals struct {
	Scope *typed.Scope
	// Declare enters a symbol. It fails if there is no memory for a variable.
	Declare func(*typed.Symbol) error
	// Use marks a symbol as used.
	Use func(*typed.Symbol)

	// The rest are for an owner that lets names be declared again, and may be nil.

	// OnUndo is given the inverse of each change that the checker makes in place.
	OnUndo func(inverse func())
	// Outdate is told that blocks made as a Referent, or as its descendants, are about to get another layout.
	Outdate func(*types.Referent)
	// Redefined is told that a class which had members has been given new ones.
	Redefined func(*typed.Class)
	// Last returns the variable that "_" stands for, or nil.
	Last func() (*typed.Symbol, error)
}

// Options say how to check.
type Options struct {
	// Assume declares an unknown name as a global integer variable.
	Assume bool
	// Context, if set, can stop the check.
	Context context.Context
	// Listen, if set, is told what each name means, in no useful order.
	Listen func(Resolution)
	// UnknownHint replaces the advice to declare a name that is like no other.
	UnknownHint string
	// Consume takes the statements outside routines out of the syntax tree as
	// they are checked, so that a long program's two trees are never both whole.
	Consume bool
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
	nodes
	globals    Globals
	text       *source.Text
	errors     diag.List
	entry      *typed.Entry
	stop       *diag.Diagnostic // where the context ended the check
	unfinished bool
	program    bool

	outermost scope
	scope     *scope
	locals    map[spelling][]*scope // the open blocks that declare a name, outermost first
	routine   *typed.Routine        // the one whose body is being checked
	user      *typed.Routine        // the global one around it, which notes the names that it uses
	shown     source.Span           // the whole of the expression entry in hand
	loops     int
	inTypes   bool // a "type" declaration is being checked, so "^" may look ahead

	firstOrder int                               // of the globals that this entry declares
	replaced   map[*typed.Symbol][]*typed.Symbol // from a global of this entry to those that it replaces
	// early is an initial value of this entry that may use the heap. It is
	// checked at once, so the types there must not be reshaped after it.
	early    typed.Expr
	reshaped bool

	unknown    map[string]bool // names already reported
	fields     map[*types.Type]fieldIndex
	bodies     map[*typed.Symbol]bool   // the methods that this entry has given one
	damaged    map[*typed.Class]bool    // those that may have lost a member to a mistake
	named      map[*types.Referent]bool // the types that a "^" has named before their declarations
	textFolded int
}

// spareCheckers saves a pipe of short entries from making a checker for each.
var spareCheckers = sync.Pool{New: func() any { return new(checker) }}

func newChecker(globals Globals, text *source.Text) *checker {
	c := spareCheckers.Get().(*checker)
	*c = checker{globals: globals, text: text, firstOrder: globals.Scope.Next()}
	c.entry = c.newEntry(text)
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
	c.block(&entry.Block, c.entry.Body)
	c.entry.Body.Span = entry.Span
	if c.stop != nil {
		return c.entry, diag.List{c.stop} // any other error may be for a name that was passed over
	}
	if c.program && !c.unfinished && !c.outermost.damaged {
		c.requireClassesWhole()
	}
	if c.Assume {
		c.explainAssumptions()
	}
	c.errors.Sort()
	c.entry.Warnings.Sort()
	return c.entry, c.errors
}

// Header checks a global routine's header again, against today's globals.
func Header(old *typed.Routine, globals Globals) (*typed.Routine, diag.List) {
	c := newChecker(globals, old.Source)
	var fresh *typed.Routine
	if old.Class == nil {
		fresh = c.header(old.Decl, typed.Method{})
	} else {
		fresh = c.methodAgain(old)
	}
	fresh.Overload, fresh.NamesResult = old.Overload, old.NamesResult
	return fresh, c.errors
}

// Body completes a routine that Header gave.
func Body(routine *typed.Routine, globals Globals) diag.List {
	c := newChecker(globals, routine.Source)
	c.body(routine)
	c.errors.Sort()
	return c.errors
}

// Class checks a class again, as its parent or a method's header has changed.
// Its own fields keep their types, as variables do.
func Class(class *typed.Class, globals Globals) diag.List {
	c := newChecker(globals, class.Source)
	c.define(class, class.Parent, class.Fields)
	return c.errors
}

// A task is the second pass over one item of a block.
type task struct {
	visible   int
	routine   *typed.Routine
	statement ast.Stmt
	initial   typed.Stmt
}

// block checks what is written, and adds its initial values and statements to result.
func (c *checker) block(block *ast.Block, result *typed.Block) {
	c.scope.damaged, c.scope.items = c.scope.damaged || block.Damaged, block.Items
	var room [2]task
	tasks := room[:0]
	for _, item := range block.Items {
		var t task
		switch item := item.(type) {
		case *ast.ConstDecl:
			t.initial = c.constDecl(item)
		case *ast.TypeDecl:
			c.typeDecl(item)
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
}

// set changes a part of what outlives the entry, in a way that can be undone.
func set[T any](c *checker, part *T, value T) {
	if old := *part; c.globals.OnUndo != nil {
		c.globals.OnUndo(func() { *part = old })
	}
	*part = value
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
