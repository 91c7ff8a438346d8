package engine

import (
	"fmt"

	"pl0i/internal/ast"
	"pl0i/internal/typed"
	"pl0i/internal/typed/types"
)

func (c *compiler) statement(s typed.Stmt) {
	if c.err != nil {
		return
	}
	top, spare, at := c.top, c.spare, c.at
	c.at = s.Where()
	c.probeStatement(s)
	switch s := s.(type) {
	case *typed.Block:
		for _, inner := range s.Body {
			c.statement(inner)
		}
	case *typed.Assign:
		c.assign(s)
	case *typed.CallStmt:
		if t := s.Call.Type; t == nil || t.Scalar() {
			c.call(s.Call, location{})
		} else {
			c.place(s.Call)
		}
	case *typed.If:
		c.ifStatement(s)
	case *typed.While:
		c.cachingLoop(func() { c.whileStatement(s) })
	case *typed.Repeat:
		c.cachingLoop(func() { c.repeatStatement(s) })
	case *typed.For:
		c.cachingLoop(func() { c.forStatement(s) })
	case *typed.Case:
		c.caseStatement(s)
	case *typed.Return:
		c.returnStatement(s)
	case *typed.Break:
		c.goTo(c.loop.done)
	case *typed.Continue:
		c.goTo(c.loop.next)
	case *typed.Read:
		c.read(s)
	case *typed.Write:
		c.write(s)
	case *typed.Show:
		c.show(s)
	case *typed.Dispose:
		c.free(c.operand(s.Pointer), s.Pointer, s.Span)
	case *typed.Post:
		c.post(s)
	case *typed.RunEvents:
		c.runEvents()
	case *typed.StopEvents:
		c.emitHelper(c.at, func(m *Machine, _ *window) error {
			m.queue.Stop()
			return nil
		})
	}
	c.top, c.spare, c.at = top, spare, at
}

func (c *compiler) assign(s *typed.Assign) {
	if c.last[s] {
		c.emit(instruction{op: opReturn}.with(c.value(s.Value)))
		return
	}
	target := c.placeBefore(s.Target, s.Value.About().Calls)
	if s.Op != ast.NoOp || !c.cannotFail(s.Value) || !typeOf(s.Target).Scalar() {
		target = c.settle(target) // a bad index is found before the value is worked out
	}
	direct := target.inRegister && !c.plain
	var result register
	switch {
	case !typeOf(s.Target).Scalar():
		c.putWhole(s.Target, target, c.evaluate(s.Value))
		return
	case s.Op != ast.NoOp && direct && !s.Value.About().Calls:
		result = c.writable(target)
		c.binary(result, result, s.Value, operatorSite(s.Span, s.Op))
	case s.Op != ast.NoOp:
		result = c.temporary()
		c.load(result, target)
		c.binary(result, result, s.Value, operatorSite(s.Span, s.Op))
	case direct:
		result = c.writable(target)
		c.into(result, s.Value)
	default:
		c.put(s.Target, target, c.value(s.Value))
		return
	}
	c.put(s.Target, target, value{register: result})
}

// put stores a scalar in the place x, which has been found to be at target.
func (c *compiler) put(x typed.Expr, target location, from value) {
	field, _ := x.(*typed.Field)
	isTag := field != nil && field.Field.Selects != nil
	if c.plain || isTag {
		target = c.checked(target)
	}
	c.probeStore(x, target, inRegister(from.register)) // code with probes has no constant operands
	if isTag {
		c.selectVariant(field.Field.Selects, target, from)
	}
	c.store(target, from)
	c.noteResult(x)
	if root := typed.Root(x); root != nil {
		c.cache.noteChange(root.Symbol)
	}
}

// putWhole is put for an array or record.
func (c *compiler) putWhole(x typed.Expr, target, from location) {
	target = c.checked(target)
	c.probeStore(x, target, from)
	c.copy(target, from, typeOf(x))
	c.noteResult(x)
}

// noteResult records that a function has a result, if x is that or a part of it.
func (c *compiler) noteResult(x typed.Expr) {
	if root := typed.Root(x); root != nil && root.Symbol.Kind == typed.Result {
		owner := root.Symbol.Owner
		c.store(c.inFrame(owner, int(c.m.layouts[owner].given)), value{constant: 1})
	}
}

// condition is branch for the test of a statement.
func (c *compiler) condition(x typed.Expr, sense bool, to label) {
	if c.m.mode != Traced {
		c.branch(x, sense, to)
		return
	}
	c.jumpIf(c.probedTest(x), sense, to)
}

func (c *compiler) ifStatement(s *typed.If) {
	otherwise, done := c.newLabel(), c.newLabel()
	c.condition(s.Cond, false, otherwise)
	c.statement(s.Then)
	if s.Else != nil || s == c.m.lastIf {
		c.goTo(done)
	}
	c.bind(otherwise)
	if s.Else != nil {
		c.statement(s.Else)
	} else if s == c.m.lastIf {
		c.emitHelper(c.at, func(m *Machine, _ *window) error {
			m.tookNoBranch = true
			return nil
		})
	}
	c.bind(done)
}

func (c *compiler) caseStatement(s *typed.Case) {
	subject, t := c.probedTest(s.Subject), typeOf(s.Subject)
	test := func(op ast.Op, value types.Value, to label) {
		top := c.top
		c.compare(op, subject, typed.NewConst(c.at, t, value), true, to)
		c.top = top
	}
	arms, done := make([]label, len(s.Arms)), c.newLabel()
	for i, arm := range s.Arms {
		arms[i] = c.newLabel()
		for _, values := range arm.Labels {
			if values.Low == values.High {
				test(ast.Equal, values.Low, arms[i])
				continue
			}
			below := c.newLabel()
			test(ast.Less, values.Low, below)
			test(ast.LessEqual, values.High, arms[i])
			c.bind(below)
		}
	}
	if s.Else != nil {
		c.statement(s.Else)
	} else {
		c.emitFailure(s.Subject.About().Span, func(m *Machine, r *window) error {
			return &fault{fmt.Sprintf(`no arm of this "case" matches %s`, m.brief(t, inRegister(subject), r)), `add an arm for it, or an "else"`}
		})
	}
	for i, arm := range s.Arms {
		c.goTo(done)
		c.bind(arms[i])
		c.statement(arm.Body)
	}
	c.bind(done)
}

type loopLabels struct{ next, done label }

// loopBody translates body, and then the step that "continue" goes to.
func (c *compiler) loopBody(body typed.Stmt, done label, step func()) {
	outer := c.loop
	c.loop = loopLabels{next: c.newLabel(), done: done}
	c.statement(body)
	c.bind(c.loop.next)
	c.loop = outer
	step()
	c.bind(done)
}

// whileStatement tests at the bottom too, so that a round takes one jump.
func (c *compiler) whileStatement(s *typed.While) {
	again, done := c.newLabel(), c.newLabel()
	c.condition(s.Cond, false, done)
	c.bind(again)
	c.loopBody(s.Body, done, func() { c.condition(s.Cond, true, again) })
}

func (c *compiler) repeatStatement(s *typed.Repeat) {
	again := c.newLabel()
	c.bind(again)
	c.loopBody(s.Body, c.newLabel(), func() { c.condition(s.Cond, false, again) })
}

// forStatement counts in the variable's own register if it has one, and
// otherwise in a temporary that it loads and stores.
func (c *compiler) forStatement(s *typed.For) {
	counter, limit := c.copyOf(s.From), value{}
	if last, known := c.constant(s.To); known {
		limit.constant = last
	} else {
		limit.register = c.copyOf(s.To)
	}
	variable := c.place(s.Var)
	if variable.inRegister && !c.plain && s.Range == nil {
		c.store(variable, value{register: counter})
		counter = variable.base
	}
	step, beyond := opForUp, ast.Greater
	if s.Down {
		step, beyond = opForDown, ast.Less
	}
	again, finished := c.newLabel(), c.newLabel()
	c.compareIntegers(beyond, counter, limit, true, finished)
	if c.bind(again); s.Range != nil {
		c.withinDeclared(counter, s.Var)
	}
	c.put(s.Var, variable, value{register: counter})
	done := c.newLabel()
	c.loopBody(s.Body, done, func() {
		c.load(counter, variable)
		c.jump(again, true, instruction{op: step, b: counter}.with(limit))
		if c.bind(finished); s.Range != nil {
			c.compareIntegers(ast.Less, counter, value{constant: s.Range.Low}, true, done)
			c.compareIntegers(ast.Greater, counter, value{constant: s.Range.High}, true, done)
		}
		c.put(s.Var, variable, value{register: counter})
	})
}
