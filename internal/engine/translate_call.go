package engine

import (
	"slices"

	"pl0i/internal/typed"
)

// call builds the callee's frame on top of the caller's temporaries, so the
// arguments are evaluated straight into its parameters.
func (c *compiler) call(x *typed.Call, result location) {
	c.repeats, c.cache.collecting = true, false
	top, params, last := c.top, x.Callee.Routine.Params, lastCall(x.Args)
	if x.Frees || lends(x) {
		c.callAndTidy(x, result)
		return
	}
	frame, creates := c.temporaries(firstParam), x.Creates() != nil
	for i, arg := range x.Args {
		if to := c.temporary(); i > 0 || !creates {
			c.argument(to, arg, params[i], i < last)
		}
	}
	if creates {
		c.into(frame+firstParam, x.Args[0])
	}
	c.enter(x, frame, result, !creates)
	c.top = top
}

// lastCall returns the index of the last of args that calls a function, or -1.
func lastCall(args []typed.Expr) int {
	for i, arg := range slices.Backward(args) {
		if arg.About().Calls {
			return i
		}
	}
	return -1
}

// lent reports whether arg is a "var" argument that needs work when the call
// returns: a part of a block is pinned, and a variant's field is copied.
func lent(arg typed.Expr, param *typed.Symbol) bool {
	return param.Kind == typed.Reference && (typed.OnHeap(arg) != nil || typed.Copied(arg))
}

func lends(x *typed.Call) bool {
	for i, arg := range x.Args {
		if lent(arg, x.Callee.Routine.Params[i]) {
			return true
		}
	}
	return false
}

// argument passes a scalar as its value and anything else as its address.
func (c *compiler) argument(to register, arg typed.Expr, param *typed.Symbol, callsFollow bool) {
	if param.Kind == typed.Parameter && param.Type.Scalar() {
		c.into(to, arg)
		return
	}
	top := c.top
	l := c.checked(c.place(arg))
	if param.Kind == typed.Reference {
		c.noteResult(arg)
	} else if callsFollow {
		// A later argument could change it before the callee makes its copy.
		l = c.snapshot(arg, l)
	}
	c.address(to, l)
	c.top = top
}

// snapshot copies the value of x, which is at l, to cells of its own.
func (c *compiler) snapshot(x typed.Expr, l location) location {
	to := c.spareCells(typeOf(x).Size)
	c.copy(to, c.checked(l), typeOf(x))
	return to
}

// callAndTidy is call for one that has work to do afterwards. What that needs
// must outlive the frame, so the arguments are first evaluated below it.
func (c *compiler) callAndTidy(x *typed.Call, result location) {
	top, params, last, creates := c.top, x.Callee.Routine.Params, lastCall(x.Args), x.Creates() != nil
	found := make([]location, len(x.Args))
	for i, arg := range x.Args {
		if lent(arg, params[i]) {
			found[i] = c.settle(c.placeBefore(arg, true))
		} else if found[i] = inRegister(c.temporary()); i > 0 || !creates {
			c.argument(found[i].base, arg, params[i], i < last)
		}
	}
	done := c.newLabel()
	if x.SkipsNil {
		c.jumpIf(found[0].base, false, done)
	}
	if creates {
		c.into(found[0].base, x.Args[0])
	} else if x.Callee.Routine.Class != nil {
		c.checkPointer(found[0].base, x.Args[0])
	}
	passed := slices.Clone(found)
	for i, arg := range x.Args {
		if lent(arg, params[i]) {
			passed[i] = c.lend(arg, found[i])
		}
	}
	given := result
	if result.inRegister { // which an argument that is assigned back may still read
		given = inRegister(c.temporary())
	}
	frame := c.temporaries(firstParam)
	for _, l := range passed {
		if to := c.temporary(); l.inRegister {
			c.move(to, l.base)
		} else {
			c.address(to, l)
		}
	}
	c.enter(x, frame, given, false)
	for i, arg := range x.Args {
		if lent(arg, params[i]) {
			c.takeBack(arg, found[i], passed[i])
		}
	}
	if x.Frees {
		c.free(found[0].base, x.Args[0], x.Span)
	}
	if result.inRegister {
		c.move(result.base, given.base)
	}
	c.bind(done)
	c.top = top
}

// lend returns the cells that the callee gets for the place x, which is at l.
func (c *compiler) lend(x typed.Expr, l location) location {
	if typed.Copied(x) {
		return c.snapshot(x, l)
	}
	c.onBlock(l.block.Pointer, instruction{op: opPin, i: l.pointer})
	return l
}

func (c *compiler) takeBack(x typed.Expr, l, lent location) {
	switch {
	case !typed.Copied(x):
		c.onBlock(l.block.Pointer, instruction{op: opUnpin, i: l.pointer})
	case typeOf(x).Scalar():
		c.put(x, l, value{register: c.fetch(lent)})
	default:
		c.putWhole(x, l, lent)
	}
}

// enter makes the call, whose arguments are in place in frame. A method's object may be unchecked.
func (c *compiler) enter(x *typed.Call, frame register, result location, unchecked bool) {
	callee, self := x.Callee.Routine, frame+firstParam
	in := instruction{op: opCall, a: result.base, x: int32(frame)}
	if x.Virtual {
		in.op, in.i, in.y = opCallVirtual, self, int32(callee.Slot)
	} else {
		in.callee = c.m.routineOf(x.Callee)
	}
	if !result.inRegister {
		in.a = frame
		if x.Type != nil && !x.Type.Scalar() {
			c.address(c.temporary(), result)
		}
	}
	switch {
	case c.owner == nil:
		// The entry's registers are far from the stack, so they are copied there.
		in.x = c.freeStack()
		for offset := firstParam; offset < c.top-int(frame); offset++ {
			c.store(location{offset: int(in.x) + offset}, value{register: frame + register(offset)})
		}
	case callee.Parent == c.owner:
		in.b = 1
	case callee.Parent != nil:
		in.c = c.outerFrame(callee.Parent)
	}
	if unchecked && callee.Class != nil {
		c.checkPointer(self, x.Args[0])
	}
	if c.m.mode == Traced {
		c.emitHelper(x.Span, func(m *Machine, r *window) error {
			m.noteCalling(x, r[self])
			return nil
		})
	}
	c.emitAt(siteOf(x.Span), in)
}

// freeStack returns where a callee's frame can start, as an offset from this one.
func (c *compiler) freeStack() int32 {
	if c.owner == nil {
		return int32(c.m.stackBase() + c.spare)
	}
	return int32(c.top)
}
