package engine

import (
	"context"
	"math"

	"pl0i/internal/ast"
	"pl0i/internal/typed"
	"pl0i/internal/typed/types"
)

// A location is where a value lives: a register, or the cell at offset from
// the address in base.
type location struct {
	inRegister bool
	base       register // the register itself, if inRegister
	offset     int
	// element, if set, is a last subscript that is still to be checked and
	// added, so that one instruction can do that and the load or store.
	element *typed.Index
	index   register
	shift   int64 // a constant that the subscript adds to index

	far bool // it was reached through a parameter, and so may be on the heap
	// The checks that wait for the load or store itself.
	block    *typed.Deref
	pointer  register // to the block
	variants []variantField
}

func inRegister(r register) location   { return location{inRegister: true, base: r} }
func pointedToBy(r register) location  { return location{base: r} }
func referredToBy(r register) location { return location{base: r, far: true} }

// cell returns the address of a settled location while the code runs.
func (l location) cell(m *Machine, r *window) int {
	if l.inRegister {
		return m.frame + int(l.base)
	}
	return int(r[l.base]) + l.offset
}

// place finds a variable, an element or field, or the result of a call that is no scalar.
func (c *compiler) place(x typed.Expr) location { return c.placeBefore(x, false) }

// placeBefore is place for one that may have to stay the same through calls.
func (c *compiler) placeBefore(x typed.Expr, callsFollow bool) location {
	switch x := x.(type) {
	case *typed.Var:
		return c.variable(x.Symbol)
	case *typed.Deref:
		pointer := c.lasting(x.Pointer, callsFollow)
		return location{base: pointer, block: x, pointer: pointer}
	case *typed.Field:
		l := c.settle(c.placeBefore(x.Record, callsFollow))
		if x.Field.Variant != nil {
			l.variants = append(l.variants, variantField{x, l.base, l.offset})
		}
		l.offset += x.Field.Offset
		return l
	case *typed.Index:
		array := typeOf(x.Array)
		subscript, shift := c.splitSubscript(x.Index, array)
		if found, ok := c.cache.row(x, subscript, shift); ok {
			return found
		}
		l := c.settle(c.placeBefore(x.Array, callsFollow || x.Index.About().Calls))
		if k, ok := c.constant(x.Index); ok && array.Low <= k && k <= array.High {
			l.offset += int(k-array.Low) * array.Elem.Size
			return l
		}
		l.element, l.index, l.shift = x, c.operand(subscript), shift
		if c.plain || array.Elem.Size > 1 || l.block != nil || l.variants != nil {
			return c.settle(l)
		}
		return l
	default:
		result := c.spareCells(typeOf(x).Size)
		c.call(x.(*typed.Call), result)
		return result
	}
}

// splitSubscript takes the constant off "i + 1" or "i - 1", to move the bounds
// by it instead. All must be small, or a sum that overflows could be in bounds.
func (c *compiler) splitSubscript(x typed.Expr, array *types.Type) (rest typed.Expr, shift int64) {
	sum, ok := x.(*typed.Binary)
	if !ok || sum.Op != ast.Add && sum.Op != ast.Subtract {
		return x, 0
	}
	shift, ok = c.constant(sum.Right)
	if !ok || shift < 0 || shift > math.MaxInt32 || array.Low != int64(int32(array.Low)) {
		return x, 0
	}
	if sum.Op == ast.Subtract {
		shift = -shift
	}
	return sum.Left, shift
}

func (c *compiler) variable(symbol *typed.Symbol) location {
	switch {
	case !symbol.Type.Scalar():
	case symbol.Kind == typed.Reference:
		c.cache.collecting = false // it may be any other variable
	case symbol.Owner != c.owner:
		if held, ok := c.cache.variable(symbol); ok {
			return inRegister(held)
		}
	}
	return c.home(symbol)
}

// home finds a variable where it is declared.
func (c *compiler) home(symbol *typed.Symbol) location {
	if symbol.Owner == nil {
		if c.owner == nil && symbol.Cell < windowSize {
			return inRegister(register(symbol.Cell))
		}
		return location{offset: symbol.Cell}
	}
	l := c.inFrame(symbol.Owner, c.m.layouts[symbol.Owner].offsets[symbol])
	if symbol.Kind == typed.Reference {
		return referredToBy(c.fetch(l))
	}
	return l
}

// inFrame finds the cell at offset in the frame of owner, which is this
// routine or one around it.
func (c *compiler) inFrame(owner *typed.Routine, offset int) location {
	switch {
	case owner != c.owner:
		return location{base: c.outerFrame(owner), offset: offset}
	case offset < 0:
		return location{base: c.layout.self, offset: offset}
	}
	return inRegister(register(offset))
}

// outerFrame follows static links to the frame of a routine around this one.
func (c *compiler) outerFrame(owner *typed.Routine) register {
	const longestUnrolled = 8 // links; with no bound, code could grow as depth times length
	if links := c.owner.Level - owner.Level; links > longestUnrolled {
		frame := c.temporary()
		c.emitHelper(c.at, func(m *Machine, r *window) error {
			r[frame] = int64(m.frame)
			for range links {
				r[frame] = m.memory[r[frame]+staticLink]
			}
			return nil
		})
		return frame
	}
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

// access emits in on the cell at l, or as withElement if a subscript is pending.
func (c *compiler) access(l location, in instruction, withElement opcode) {
	if in.b, in.far = l.base, l.far; l.element == nil {
		c.emit(in)
		return
	}
	array := typeOf(l.element.Array)
	in.op, in.i, in.low, in.x = withElement, l.index, array.Low-l.shift, int32(array.Length())
	from := siteOf(l.element.Index.About().Span)
	if from.shift = int32(l.shift); array.Index != types.Integer {
		from = c.about(from.span(), l.element)
	}
	c.emitAt(from, in)
}

// settle checks and adds a subscript that is still pending.
func (c *compiler) settle(l location) location {
	if l.element == nil {
		return l
	}
	address := c.temporary()
	c.access(l, instruction{a: address, y: int32(l.element.Type.Size)}, opIndex)
	l.base, l.element = address, nil
	return l
}

func (c *compiler) load(to register, l location) {
	if l.inRegister {
		c.move(to, l.base)
		return
	}
	if c.checkVariants(l); l.block != nil {
		c.onBlock(l.block.Pointer, instruction{op: opLoadField, a: to, b: l.base, i: l.pointer, y: int32(l.offset)})
		return
	}
	c.access(l, instruction{op: opLoad, a: to, y: int32(l.offset)}, opLoadElement)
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

func (c *compiler) store(l location, from value) {
	if l.inRegister {
		c.set(c.writable(l), from)
		return
	}
	if c.checkVariants(l); l.block != nil {
		c.onBlock(l.block.Pointer, instruction{op: opStoreField, b: l.base, i: l.pointer, y: int32(l.offset)}.with(from))
		return
	}
	c.access(l, instruction{op: opStore, y: int32(l.offset)}.with(from), opStoreElement)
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
	if l = c.settle(l); l.inRegister {
		c.emit(instruction{op: opFrame, a: to, y: int32(l.base)})
	} else {
		c.emit(instruction{op: opAdd, a: to, b: l.base, k: int64(l.offset)})
	}
}

// copy copies an array or record between locations that have been checked.
func (c *compiler) copy(to, from location, t *types.Type) {
	const longestUnrolled = 4 // cells; more are quicker in Go, even with the detour
	if t.Size <= longestUnrolled && !c.plain {
		cell := c.temporary()
		for range t.Size {
			c.load(cell, from)
			c.store(to, value{register: cell})
			to.offset, from.offset = to.offset+1, from.offset+1
		}
		c.top--
		return
	}
	c.emitHelper(c.at, func(m *Machine, r *window) error {
		copy(m.changing(to.cell(m, r), t.Size), m.cells(from.cell(m, r), t.Size))
		if t.Size >= windowSize && m.ctx.Err() != nil { // few such copies fit in a time limit
			return context.Cause(m.ctx)
		}
		return nil
	})
	if !c.plain && c.err == nil && t.Size < windowSize {
		in := &c.out.code[len(c.out.code)-1]
		in.op, in.b, in.y, in.c, in.low, in.k = opCopy, to.base, int32(to.offset), from.base, int64(from.offset), int64(t.Size)
	}
}

func typeOf(x typed.Expr) *types.Type { return x.About().Type }
