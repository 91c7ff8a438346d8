package engine

import (
	"fmt"

	"pl0i/internal/text/source"
	"pl0i/internal/typed"
)

// call builds the callee's frame on top of the caller's temporaries, so the
// arguments are evaluated straight into its parameters.
func (c *compiler) call(x *typed.Call, result location) {
	callee := x.Callee.Routine
	c.repeats, c.cache.collecting = true, false
	top := c.top
	frame := c.temporaries(firstParam)
	lastCall := -1
	for i, arg := range x.Args {
		if arg.About().Calls {
			lastCall = i
		}
	}
	for i, arg := range x.Args {
		c.argument(c.temporary(), arg, callee.Params[i], i < lastCall)
	}
	in := instruction{op: opCall, a: result.base, x: int32(frame), callee: c.m.routineOf(x.Callee)}
	if !result.inRegister {
		in.a = frame
		if x.Type != nil && !x.Type.Scalar() {
			c.address(c.temporary(), result)
		}
	}
	switch {
	case c.owner == nil:
		// The entry's registers are far from the stack, so they are copied there.
		in.x = int32(c.m.stackBase() + c.spare)
		for offset := firstParam; offset < c.top-top; offset++ {
			c.store(location{offset: int(in.x) + offset}, value{register: frame + register(offset)})
		}
	case callee.Parent == c.owner:
		in.b = 1
	case callee.Parent != nil:
		in.c = c.outerFrame(callee.Parent)
	}
	c.emitAt(siteOf(x.Span), in)
	c.top = top
}

// argument passes a scalar as its value and anything else as its address.
func (c *compiler) argument(to register, arg typed.Expr, param *typed.Symbol, callsFollow bool) {
	if param.Kind == typed.Parameter && param.Type.Scalar() {
		c.into(to, arg)
		return
	}
	top := c.top
	l := c.settle(c.place(arg))
	if param.Kind == typed.Parameter && callsFollow {
		// A later argument could change it before the callee makes its copy.
		snapshot := c.spareCells(param.Type.Size)
		c.copy(snapshot, l, param.Type)
		l = snapshot
	}
	c.address(to, l)
	c.top = top
}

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
		c.giveResult(c.settle(c.place(s.Value)))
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
	name := source.Shorten(result.Name, 30)
	c.emitHelper(c.at, func(*Machine, *window) error {
		return &fault{fmt.Sprintf("function %q ended without a result", name), fmt.Sprintf(`every path needs "return …" or "%s := …"`, name)}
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
