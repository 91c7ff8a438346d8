package engine

import (
	"pl0i/internal/ast"
	"pl0i/internal/typed"
)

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
	if variable.inRegister && !c.plain {
		c.store(variable, value{register: counter})
		counter = variable.base
	}
	step, beyond := opForUp, ast.Greater
	if s.Down {
		step, beyond = opForDown, ast.Less
	}
	again, finished := c.newLabel(), c.newLabel()
	c.compareIntegers(beyond, counter, limit, true, finished)
	c.bind(again)
	c.put(s.Var, variable, value{register: counter})
	c.loopBody(s.Body, c.newLabel(), func() {
		c.load(counter, variable)
		c.jump(again, true, instruction{op: step, b: counter}.with(limit))
		c.bind(finished)
		c.put(s.Var, variable, value{register: counter})
	})
}
