package engine

import (
	"slices"

	"pl0i/internal/ast"
	"pl0i/internal/typed"
)

// maxBorrowed bounds what a loop that ends at once can lose by borrowing.
const maxBorrowed = 8

type loopLabels struct{ next, done label }

// Loans are the variables of outer blocks that a loop keeps in registers.
type loans struct {
	list []loan
	// wanted is set while a loop is translated for the first time, and has not
	// yet shown that other code could see its variables.
	wanted bool
}

type loan struct {
	symbol   *typed.Symbol
	register register // zero until it is granted
	changed  bool
}

// borrowing translates a loop. Classic PL/0 has no parameters, so its loops work
// on outer variables, at a load or store for each use. If this one turns out to
// hold no call, no "var" parameter and no other loop, it is translated again,
// with those variables in registers. An error needs no care: it rolls all back.
func (c *compiler) borrowing(translate func()) {
	start := len(c.out.code)
	c.loans, c.repeats = loans{wanted: !c.plain}, true
	translate()
	if c.loans.wanted = c.loans.wanted && len(c.loans.list) > 0; c.loans.wanted {
		c.out.code, c.out.sites = c.out.code[:start], c.out.sites[:start]
		c.loans.wanted = false
		for i, asked := range c.loans.list {
			c.loans.list[i].register = c.fetch(c.home(asked.symbol))
		}
		translate()
		c.repay()
	}
	c.loans = loans{}
}

// borrowed returns where a scalar that has no register of its own is kept just now.
func (c *compiler) borrowed(symbol *typed.Symbol) (register, bool) {
	if held := c.loans.find(symbol); held != nil {
		return held.register, held.register != zero
	}
	if c.loans.wanted && len(c.loans.list) < maxBorrowed {
		c.loans.list = append(c.loans.list, loan{symbol: symbol})
	}
	return zero, false
}

func (l *loans) find(symbol *typed.Symbol) *loan {
	if i := slices.IndexFunc(l.list, func(held loan) bool { return held.symbol == symbol }); i >= 0 {
		return &l.list[i]
	}
	return nil
}

// repay stores the borrowed variables that the loop changes, on its way out.
func (c *compiler) repay() {
	for _, held := range c.loans.list {
		if held.changed && held.register != zero {
			c.store(c.home(held.symbol), value{register: held.register})
		}
	}
}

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
