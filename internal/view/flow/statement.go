package flow

import (
	"pl0i/internal/ast"
	"pl0i/internal/text/source"
	"pl0i/internal/typed"
	"pl0i/internal/typed/types"
)

// longestRepeated keeps the listing of a "case" from growing with the square of its text.
const longestRepeated = 40

// A loop holds where "continue" and "break" go.
type loop struct{ next, end Label }

func (l *lowering) statement(s typed.Stmt) {
	defer func(outer source.Span) { l.at.Span = outer }(l.at.Span)
	l.at.Span = s.Where()
	switch s := s.(type) {
	case *typed.Block:
		for _, inner := range s.Body {
			l.statement(inner)
		}
	case *typed.If:
		l.ifStatement(s)
	case *typed.While:
		l.while(s)
	case *typed.Repeat:
		l.repeat(s)
	case *typed.For:
		l.forStatement(s)
	case *typed.Case:
		l.caseStatement(s)
	case *typed.Break:
		l.jump(&l.loop.end)
	case *typed.Continue:
		l.jump(&l.loop.next)
	case *typed.Return:
		l.leave(s.Value)
	case *typed.Show:
		l.shown = s.Value
		l.add(Step{Stmt: &typed.Write{At: s.At, Items: []typed.Item{{Value: s.Value}}}})
	case *typed.CallStmt:
		l.call(s)
	case typed.Simple:
		l.add(Step{Stmt: s})
	}
}

// call spells out "o.Destroy" and "o.Free", which free the object after its destructor.
func (l *lowering) call(s *typed.CallStmt) {
	if !s.Call.Frees {
		l.add(Step{Stmt: s})
		return
	}
	var end Label
	object, destroy := l.keep("object", s.Call.Args[0]), *s.Call
	if destroy.SkipsNil {
		l.jumpUnless(binary(object, ast.NotEqual, constant(types.Nil, types.Value{})), &end)
	}
	destroy.Args, destroy.Frees, destroy.SkipsNil = []typed.Expr{object}, false, false
	l.add(Step{Stmt: &typed.CallStmt{At: s.At, Call: &destroy}})
	l.add(Step{Stmt: &typed.Dispose{At: s.At, Pointer: object}})
	l.mark(end)
}

func (l *lowering) leave(value typed.Expr) {
	if l.routine == nil {
		l.jump(&l.exit)
		return
	}
	if r := l.routine.Result; value == nil && r != nil {
		value = &typed.Var{Info: typed.Info{Span: r.Span, Type: r.Type}, Symbol: r}
	}
	l.add(Step{Kind: Return, Value: value})
}

func (l *lowering) ifStatement(s *typed.If) {
	var otherwise, end Label
	l.jumpUnless(s.Cond, &otherwise)
	l.statement(s.Then)
	if s.Else != nil {
		l.jump(&end)
	}
	l.mark(otherwise)
	if s.Else != nil {
		l.statement(s.Else)
	}
	l.mark(end)
}

func (l *lowering) loopBody(this *loop, body typed.Stmt) {
	outer := l.loop
	l.loop = this
	l.statement(body)
	l.loop = outer
}

func (l *lowering) while(s *typed.While) {
	var this loop
	l.mark(l.need(&this.next))
	l.jumpUnless(s.Cond, &this.end)
	l.loopBody(&this, s.Body)
	l.jump(&this.next)
	l.mark(this.end)
}

func (l *lowering) repeat(s *typed.Repeat) {
	var this loop
	top := l.NewLabel()
	l.mark(top)
	l.loopBody(&this, s.Body)
	l.mark(this.next)
	l.jumpUnless(s.Cond, &top)
	l.mark(this.end)
}

func (l *lowering) forStatement(s *typed.For) {
	within, step := ast.LessEqual, ast.Add
	if s.Down {
		within, step = ast.GreaterEqual, ast.Subtract
	}
	// The limit is taken before the variable is set, since it may name the
	// variable. Only a call can tell that the first value then comes second.
	first, limit := s.From, s.To
	if !isConstant(limit) {
		if !isConstant(first) && (first.About().Calls || limit.About().Calls) {
			first = l.keep("first", first)
		}
		limit = l.keep("limit", limit)
	}
	l.assign(s.Var, first)

	var this loop
	top := l.NewLabel()
	l.mark(top)
	l.jumpUnless(binary(s.Var, within, limit), &this.end)
	l.loopBody(&this, s.Body)
	l.mark(this.next)
	if s.Range != nil { // the variable stays inside its type
		last := s.Range.High
		if s.Down {
			last = s.Range.Low
		}
		l.jumpUnless(binary(s.Var, ast.NotEqual, constant(s.Var.Type, types.Value{Int: last})), &this.end)
	}
	l.assign(s.Var, stepped(s.Var, step))
	l.jump(&top)
	l.mark(this.end)
}

// stepped returns the value next to that of counter.
func stepped(counter *typed.Var, step ast.Op) typed.Expr {
	one := constant(types.Integer, types.Value{Int: 1})
	if counter.Type == types.Integer {
		return binary(counter, step, one)
	}
	number := &typed.Ord{Info: typed.Info{Span: counter.Span, Type: types.Integer}, X: counter}
	return &typed.RangeCheck{Info: counter.Info, X: binary(number, step, one), Range: counter.Type}
}

func isConstant(x typed.Expr) bool {
	_, constant := x.(*typed.Const)
	return constant
}

func (l *lowering) caseStatement(s *typed.Case) {
	var end Label
	// Each test names the subject again, and nothing changes a variable between them.
	subject := s.Subject
	if variable, plain := subject.(*typed.Var); !plain || len(variable.Symbol.Name) > longestRepeated {
		subject = l.keep("case", subject)
	}
	for _, arm := range s.Arms {
		var next Label
		cond := matches(subject, arm.Labels[0])
		for _, label := range arm.Labels[1:] {
			cond = binary(cond, ast.Or, matches(subject, label))
		}
		l.jumpUnless(cond, &next)
		l.statement(arm.Body)
		l.jump(&end)
		l.mark(next)
	}
	if s.Else == nil {
		l.add(Step{Kind: NoMatch})
	} else {
		l.statement(s.Else)
	}
	l.mark(end)
}

func matches(subject typed.Expr, label typed.Label) typed.Expr {
	t := subject.About().Type
	if label.Low == label.High {
		return binary(subject, ast.Equal, constant(t, label.Low))
	}
	fromLow := binary(subject, ast.GreaterEqual, constant(t, label.Low))
	toHigh := binary(subject, ast.LessEqual, constant(t, label.High))
	return binary(fromLow, ast.And, toHigh)
}
