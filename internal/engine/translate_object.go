package engine

import (
	"slices"

	"pl0i/internal/ast"
	"pl0i/internal/runtime/heap"
	"pl0i/internal/text/source"
	"pl0i/internal/typed"
	"pl0i/internal/typed/types"
)

// This file translates pointers, variants and classes.

// onBlock emits an instruction that checks the pointer in its I, which is the value of x.
func (c *compiler) onBlock(x typed.Expr, in instruction) { c.emitAt(c.about(x.Where(), x), in) }

func (c *compiler) checkPointer(pointer register, x typed.Expr) {
	c.onBlock(x, instruction{op: opCheck, i: pointer})
}

// checked settles l and makes its checks now, so that a helper can use its cells.
func (c *compiler) checked(l location) location {
	if l = c.settle(l); l.block != nil {
		c.checkPointer(l.pointer, l.block.Pointer)
	}
	c.checkVariants(l)
	l.variants = nil
	return l
}

// A variantField is a field that must be active, and where its record starts.
type variantField struct {
	*typed.Field
	base   register
	offset int
}

func (c *compiler) checkVariants(l location) {
	for _, use := range l.variants {
		for _, variant := range use.Field.Field.Guards() {
			top, active := c.top, c.newLabel()
			at := location{base: use.base, offset: use.offset + variant.Of.Tag.Offset, far: l.far, block: l.block, pointer: l.pointer}
			tag := c.fetch(at)
			for _, values := range variant.Labels {
				c.jumpWithin(tag, values, active)
			}
			c.emitFailure(use.Span, func(m *Machine, r *window) error {
				inBlock := int64(at.cell(m, r))
				if inBlock < heap.FirstPointer {
					inBlock = 0
				}
				return m.heap.Inactive(inBlock, variant.Of, use.Field.Field.Name, r[tag])
			})
			c.bind(active)
			c.top = top
		}
	}
}

func (c *compiler) jumpWithin(held register, values types.Interval, to label) {
	if values.Low == values.High {
		c.compareIntegers(ast.Equal, held, value{constant: values.Low}, true, to)
		return
	}
	below := c.newLabel()
	c.compareIntegers(ast.Less, held, value{constant: values.Low}, true, below)
	c.compareIntegers(ast.LessEqual, held, value{constant: values.High}, true, to)
	c.bind(below)
}

// selectVariant clears the shared cells of choice, if the tag is about to select another variant.
func (c *compiler) selectVariant(choice *types.Choice, tag location, fresh value) {
	const longestUnrolled = 8 // cells
	same, old, shared := c.newLabel(), c.fetch(tag), tag
	c.compareIntegers(ast.Equal, old, fresh, true, same)
	if shared.offset++; c.plain || choice.Size > longestUnrolled || slices.ContainsFunc(choice.Variants, hasManyValues) {
		c.emitHelper(c.at, func(m *Machine, r *window) error {
			if choice.Size > 0 && choice.Active(r[old]) != choice.Active(r[fresh.register]|fresh.constant) {
				clear(m.changing(shared.cell(m, r), choice.Size))
			}
			return nil
		})
	} else {
		for range choice.Size {
			c.store(shared, value{})
			shared.offset++
		}
	}
	c.bind(same)
}

func hasManyValues(v *types.Variant) bool {
	return len(v.Labels) > 1 || v.Labels[0].Low != v.Labels[0].High
}

func (c *compiler) allocate(to register, x *typed.New) {
	if x.Class != nil {
		c.m.DeclareClass(x.Class)
	}
	made := c.m.Heap().Site(heap.Origin{Source: c.out.source, Span: x.Span, Referent: x.Type.Referent})
	c.emitAt(siteOf(x.Span), instruction{op: opNew, a: to, x: int32(made.Number)})
	c.probeNew(to)
}

// free frees the block at pointer, which is the value of x, as the text at span asks.
func (c *compiler) free(pointer register, x typed.Expr, span source.Span) {
	by := c.m.Heap().Site(heap.Origin{Source: c.out.source, Span: span})
	if c.m.mode == Traced {
		c.emitHelper(x.Where(), func(m *Machine, r *window) error { return m.freeTraced(r[pointer], x, by) })
		return
	}
	c.onBlock(x, instruction{op: opDispose, i: pointer, x: int32(by.Number)})
}

// descends returns a register that says whether the live object x, at pointer, is of class.
func (c *compiler) descends(pointer register, x typed.Expr, class *typed.Class) register {
	answer, wanted := c.temporary(), class.Type.Referent
	c.onBlock(x, instruction{op: opLoadField, a: answer, b: pointer, i: pointer})
	c.emit(instruction{op: opDescends, a: answer, b: answer, x: int32(len(lineage(wanted)) - 1), k: int64(wanted.Class)})
	return answer
}

func (c *compiler) is(to register, x *typed.Is) {
	object := c.operand(x.Object)
	c.truth(to, func(yes label) {
		no := c.newLabel()
		c.jumpIf(object, false, no)
		c.jumpIf(c.descends(object, x.Object, x.Class), true, yes)
		c.bind(no)
	})
}

func (c *compiler) as(to register, x *typed.As) {
	object, suits := c.operand(x.Object), c.newLabel()
	c.jumpIf(object, false, suits)
	c.jumpIf(c.descends(object, x.Object, x.Class), true, suits)
	c.emitFailure(x.Span, func(m *Machine, r *window) error { return m.heap.BadCast(r[object], x.Class.Name()) })
	c.bind(suits)
	c.move(to, object)
}

func (c *compiler) className(to register, x *typed.ClassName) {
	object := c.operand(x.Object)
	c.checkPointer(object, x.Object)
	c.emitHelper(x.Span, func(m *Machine, r *window) (err error) {
		r[to], err = m.newText(m.heap.SiteOf(r[object]).Referent.Name)
		return err
	})
}
