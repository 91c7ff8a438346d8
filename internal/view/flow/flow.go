// Package flow takes checked statements and gives them in a row, with labels
// and jumps in place of their nesting. Expressions stay trees. Postfix,
// quadruples and assembler all start from this row, so they agree on how each
// statement is laid out and differ only in how they write an expression.
package flow

import (
	"strconv"

	"pl0i/internal/ast"
	"pl0i/internal/text/result"
	"pl0i/internal/text/source"
	"pl0i/internal/typed"
	"pl0i/internal/typed/types"
)

// A Label is a place to jump to. Labels count from 1, in no useful order.
type Label int

// A Kind is what a step does.
type Kind uint8

// The kinds of step.
const (
	Do         Kind = iota // Stmt
	Evaluate               // Value, which is all that the entry holds
	Mark                   // Label is here
	Jump                   // to Label
	JumpUnless             // to Label, if Value is false
	Return                 // from a routine; from a function, with Value
	NoMatch                // fail: a "case" has no arm for its value
)

// A Step is one move of a body.
type Step struct {
	Kind  Kind
	Stmt  typed.Simple
	Value typed.Expr
	Label Label
	Place result.Place // of the statement that it comes from
}

// A Body is the statements of one block.
type Body struct {
	Steps []Step
	Level int // of the block

	labels   Label
	nextCell int
	hidden   int
}

// NewVariable returns one past the end of the frame. No program can spell its name.
func (b *Body) NewVariable(role string, t *types.Type) *typed.Symbol {
	b.hidden++
	symbol := &typed.Symbol{Name: "$" + role + strconv.Itoa(b.hidden), Kind: typed.Variable, Type: t, Level: b.Level, Address: b.nextCell}
	b.nextCell += t.Size
	return symbol
}

// NewLabel returns a label that no step has.
func (b *Body) NewLabel() Label {
	b.labels++
	return b.labels
}

// Entries lays out the outermost block, whose variables end at frameSize.
func Entries(entries []*typed.Entry, frameSize int) *Body {
	l := &lowering{Body: &Body{nextCell: frameSize}}
	for _, entry := range entries {
		l.at, l.exit = result.Place{Source: entry.Source}, 0
		l.statement(entry.Body)
		l.mark(l.exit)
	}
	if len(l.Steps) == 1 && l.shown != nil {
		l.Steps[0] = Step{Kind: Evaluate, Value: l.shown, Place: l.Steps[0].Place}
	}
	return l.Body
}

// Routine lays out a routine that has a body.
func Routine(routine *typed.Routine) *Body {
	l := &lowering{Body: &Body{Level: routine.Level, nextCell: routine.FrameSize}, routine: routine, at: result.Place{Source: routine.Source, Span: routine.Decl.Name.Span}}
	l.statement(routine.Body)
	if n := len(l.Steps); n == 0 || l.Steps[n-1].Kind != Return {
		l.leave(nil)
	}
	return l.Body
}

type lowering struct {
	*Body
	routine *typed.Routine
	at      result.Place
	shown   typed.Expr // the last expression entry
	exit    Label      // the end of the entry, once something jumps there
	loop    *loop
}

func (l *lowering) add(step Step) {
	step.Place = l.at
	l.Steps = append(l.Steps, step)
}

// need makes the label on its first use, so that none is left with no jump to it.
func (l *lowering) need(label *Label) Label {
	if *label == 0 {
		*label = l.NewLabel()
	}
	return *label
}

func (l *lowering) mark(label Label) {
	if label != 0 {
		l.add(Step{Kind: Mark, Label: label})
	}
}

func (l *lowering) jump(to *Label) { l.add(Step{Kind: Jump, Label: l.need(to)}) }

func (l *lowering) jumpUnless(cond typed.Expr, to *Label) {
	l.add(Step{Kind: JumpUnless, Value: cond, Label: l.need(to)})
}

func (l *lowering) assign(target *typed.Var, value typed.Expr) {
	l.add(Step{Stmt: &typed.Assign{Target: target, Value: value}})
}

// keep stores x in a new variable.
func (l *lowering) keep(role string, x typed.Expr) typed.Expr {
	symbol := l.NewVariable(role, x.About().Type)
	kept := &typed.Var{Info: typed.Info{Span: x.About().Span, Type: symbol.Type}, Symbol: symbol}
	l.assign(kept, x)
	return kept
}

func constant(t *types.Type, value types.Value) typed.Expr {
	return typed.NewConst(source.Span{}, t, value)
}

func binary(left typed.Expr, op ast.Op, right typed.Expr) typed.Expr {
	t := left.About().Type
	if op.Compares() {
		t = types.Boolean
	}
	return &typed.Binary{Info: typed.Info{Span: left.About().Span, Type: t}, Op: op, Left: left, Right: right}
}
