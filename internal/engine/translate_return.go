package engine

import (
	"fmt"

	"pl0i/internal/ast"
	"pl0i/internal/text/source"
	"pl0i/internal/typed"
)

func (c *compiler) returnStatement(s *typed.Return) {
	c.writeBack()
	switch {
	case c.owner == nil:
		c.emit(instruction{op: opHalt})
	case s.Value == nil:
		c.leave()
	case typeOf(s.Value).Scalar() && c.m.mode != Traced:
		c.emit(instruction{op: opReturn}.with(c.value(s.Value)))
	case typeOf(s.Value).Scalar():
		c.giveResult(inRegister(c.operand(s.Value)))
	default:
		c.giveResult(c.evaluate(s.Value))
	}
}

// leave ends a routine as reaching the end of its body does.
func (c *compiler) leave() {
	result := c.owner.Result
	if result == nil {
		c.probeReturn(location{})
		c.emit(instruction{op: opReturn})
		return
	}
	if result.Used {
		missing := c.newLabel()
		c.jumpIf(c.layout.given, false, missing)
		c.giveResult(c.variable(result))
		c.bind(missing)
	}
	name, variable := source.Shorten(c.owner.Name, 30), source.Shorten(result.Name, 30)
	c.emitFailure(c.at, func(*Machine, *window) error {
		return &fault{fmt.Sprintf("function %q ended without a result", name), fmt.Sprintf(`every path needs "return …" or "%s := …"`, variable)}
	})
}

func (c *compiler) giveResult(result location) {
	c.probeReturn(result)
	in := instruction{op: opReturn}
	if t := c.owner.Result.Type; t.Scalar() {
		in.c = c.fetch(result)
	} else {
		c.copy(pointedToBy(c.layout.answer), result, t)
	}
	c.emit(in)
}

// findLastAssignments notes those to a scalar result after which s does nothing,
// as each can be a "return".
func (c *compiler) findLastAssignments(s typed.Stmt) {
	switch s := s.(type) {
	case *typed.Block:
		if len(s.Body) > 0 {
			c.findLastAssignments(s.Body[len(s.Body)-1])
		}
	case *typed.If:
		c.findLastAssignments(s.Then)
		c.findLastAssignments(s.Else)
	case *typed.Case:
		for _, arm := range s.Arms {
			c.findLastAssignments(arm.Body)
		}
		c.findLastAssignments(s.Else)
	case *typed.Assign:
		if v, ok := s.Target.(*typed.Var); ok && v.Symbol == c.owner.Result && v.Type.Scalar() && s.Op == ast.NoOp && !c.plain {
			if c.last == nil {
				c.last = map[*typed.Assign]bool{}
			}
			c.last[s] = true
		}
	default:
	}
}
