package engine

import (
	"pl0i/internal/typed"
	"pl0i/internal/types"
)

// A location is where a value lives: a register, or the cell at offset from
// the address in base.
type location struct {
	inRegister bool
	based      bool
	base       register // the register itself, if inRegister
	offset     int
	// element, if set, is a last subscript that is still to be checked and
	// added, so that one instruction can do that and the load or store.
	element *typed.Index
	index   register
}

func inRegister(r register) location  { return location{inRegister: true, base: r} }
func pointedToBy(r register) location { return location{based: true, base: r} }

// cell returns the address of a settled location while the code runs.
func (l location) cell(m *Machine, r *window) int {
	switch {
	case l.inRegister:
		return m.frame + int(l.base)
	case l.based:
		return int(r[l.base]) + l.offset
	}
	return l.offset
}

// place finds a variable, an element or field, or the result of a call that is no scalar.
func (c *compiler) place(x typed.Expr) location {
	switch x := x.(type) {
	case *typed.Var:
		return c.variable(x.Symbol)
	case *typed.Field:
		l := c.settle(c.place(x.Record))
		l.offset += x.Field.Offset
		return l
	case *typed.Index:
		l := c.settle(c.place(x.Array))
		array := typeOf(x.Array)
		if k, ok := c.constant(x.Index); ok && array.Low <= k && k <= array.High {
			l.offset += int(k-array.Low) * array.Elem.Size
			return l
		}
		l.element, l.index = x, c.operand(x.Index)
		if c.plain || array.Elem.Size > 1 {
			return c.settle(l)
		}
		return l
	}
	result := c.spareCells(typeOf(x).Size)
	c.call(x.(*typed.Call), result)
	return result
}

func (c *compiler) variable(symbol *typed.Symbol) location {
	if symbol.Owner == nil {
		if c.owner == nil && symbol.Cell < windowSize {
			return inRegister(register(symbol.Cell))
		}
		return location{offset: symbol.Cell}
	}
	l := c.inFrame(symbol.Owner, c.m.layouts[symbol.Owner].offsets[symbol])
	if symbol.Kind == typed.Reference {
		return pointedToBy(c.fetch(l))
	}
	return l
}

// inFrame finds the cell at offset in the frame of owner, which is this
// routine or one around it.
func (c *compiler) inFrame(owner *typed.Routine, offset int) location {
	switch {
	case owner != c.owner:
		return location{based: true, base: c.outerFrame(owner), offset: offset}
	case offset < 0:
		return location{based: true, base: c.layout.self, offset: offset}
	}
	return inRegister(register(offset))
}

// outerFrame follows static links to the frame of a routine around this one.
func (c *compiler) outerFrame(owner *typed.Routine) register {
	frame := register(staticLink)
	for level := c.owner.Level - 1; level > owner.Level; level-- {
		next := frame
		if frame == staticLink {
			next = c.temporary()
		}
		c.emit(instruction{op: opLoad, a: next, b: frame, y: staticLink})
		frame = next
	}
	return frame
}

// spareCells finds room for a temporary array or record.
func (c *compiler) spareCells(size int) location {
	end := c.takeSpare(size)
	if c.owner == nil {
		return location{offset: c.m.stackBase() + end - size}
	}
	address := c.temporary()
	c.emit(instruction{op: opFrame, a: address, y: int32(-end)})
	return pointedToBy(address)
}

// subscripted fills in the check of l's last subscript.
func subscripted(l location, in instruction) (site, instruction) {
	array := typeOf(l.element.Array)
	in.b, in.c, in.k, in.x = l.index, l.base, array.Low, int32(array.Length())
	return site{span: l.element.Index.About().Span}, in
}

// settle checks and adds a subscript that is still pending.
func (c *compiler) settle(l location) location {
	if l.element == nil {
		return l
	}
	in := instruction{op: opScale, a: c.temporary(), y: int32(l.element.Type.Size)}
	if l.based {
		in.op = opIndex
	}
	c.emitAt(subscripted(l, in))
	return location{based: true, base: in.a, offset: l.offset}
}

// access emits the one of four instructions that suits l: for a fixed cell, a
// based one, an element of a fixed array, and an element of a based one.
func (c *compiler) access(l location, value register, ops [4]opcode) {
	in, form := instruction{a: value, b: l.base, y: int32(l.offset)}, 0
	if l.based {
		form = 1
	}
	if l.element == nil {
		in.op = ops[form]
		c.emit(in)
		return
	}
	in.op = ops[2+form]
	c.emitAt(subscripted(l, in))
}

func (c *compiler) load(to register, l location) {
	if l.inRegister {
		c.move(to, l.base)
		return
	}
	c.access(l, to, [...]opcode{opLoadGlobal, opLoad, opLoadElement, opLoadElementAt})
}

// fetch returns a register that holds the scalar at l.
func (c *compiler) fetch(l location) register {
	if l.inRegister {
		return l.base
	}
	to := c.temporary()
	c.load(to, l)
	return to
}

func (c *compiler) store(l location, from register) {
	if l.inRegister {
		c.move(c.writable(l), from)
		return
	}
	c.access(l, from, [...]opcode{opStoreGlobal, opStore, opStoreElement, opStoreElementAt})
}

// writable returns the register of l, ready to be changed. A global in a
// register is changed with no guard, so its page is saved now.
func (c *compiler) writable(l location) register {
	if c.owner == nil && l.base >= firstScalar {
		c.m.preserve(int(l.base), 1)
	}
	return l.base
}

// address puts the address of l in a register.
func (c *compiler) address(to register, l location) {
	switch l = c.settle(l); {
	case l.inRegister:
		c.emit(instruction{op: opFrame, a: to, y: int32(l.base)})
	case l.based:
		c.emit(instruction{op: opAddConst, a: to, b: l.base, k: int64(l.offset)})
	default:
		c.emit(instruction{op: opConst, a: to, k: int64(l.offset)})
	}
}

// copy copies an array or record between settled locations.
func (c *compiler) copy(to, from location, t *types.Type) {
	c.emitNative(c.at, func(m *Machine, r *window) error {
		start := to.cell(m, r)
		m.preserve(start, t.Size)
		copy(m.memory[start:start+t.Size], m.memory[from.cell(m, r):])
		return nil
	})
}

func typeOf(x typed.Expr) *types.Type { return x.About().Type }
