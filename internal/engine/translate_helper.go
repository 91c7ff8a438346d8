package engine

import (
	"slices"
	"strings"

	"pl0i/internal/text/source"
	"pl0i/internal/typed"
	"pl0i/internal/typed/types"
)

// This file translates what is done in Go: strings, built-ins, input and output.

func (m *Machine) scalar(t *types.Type, cell int64) types.Value {
	switch t {
	case types.Real:
		return types.Value{Real: toFloat(cell)}
	case types.String:
		return types.Value{Text: m.texts.text(cell)}
	}
	return types.Value{Int: cell}
}

func (m *Machine) cell(t *types.Type, value types.Value) (int64, error) {
	if t == types.String {
		return m.newText(value.Text)
	}
	return scalarCell(t, value), nil
}

func (c *compiler) literal(to register, t *types.Type, literal types.Value) {
	if t != types.String {
		c.set(to, value{constant: scalarCell(t, literal)})
		return
	}
	// The handle serves again until a collection may have freed it.
	handle, epoch := int64(0), -1
	c.emitHelper(c.at, func(m *Machine, r *window) (err error) {
		if epoch != m.texts.epoch {
			if handle, err = m.constantText(literal.Text); err != nil {
				return err
			}
			epoch = m.texts.epoch
		}
		r[to] = handle
		return nil
	})
}

func (c *compiler) join(to, left, right register, span source.Span) {
	c.emitHelper(span, func(m *Machine, r *window) (err error) {
		r[to], err = m.join(r[left], r[right])
		return err
	})
}

// order returns a register that holds -1, 0 or 1 as two strings compare.
func (c *compiler) order(left, right register) register {
	to := c.temporary()
	c.emitHelper(c.at, func(m *Machine, r *window) error {
		r[to] = int64(strings.Compare(m.texts.text(r[left]), m.texts.text(r[right])))
		return nil
	})
	return to
}

func (c *compiler) character(to register, x *typed.Char) {
	text := c.operandBefore(x.String, x.Index)
	index := c.operand(x.Index)
	c.emitHelper(x.Index.About().Span, func(m *Machine, r *window) (err error) {
		r[to], err = m.character(r[text], r[index])
		return err
	})
}

func (c *compiler) builtin(to register, x *typed.Builtin) {
	if len(x.Args) == 0 {
		c.emitHelper(x.Span, func(m *Machine, r *window) (err error) {
			r[to], err = m.ask(x.Name)
			return err
		})
		return
	}
	first := c.operandBefore(x.Args[0], x.Args[len(x.Args)-1])
	second, t := first, x.Form.Params[0]
	if len(x.Args) > 1 {
		second = c.operand(x.Args[1])
	}
	if x.Name == "length" { // the store knows it without counting
		c.emitHelper(x.Span, func(m *Machine, r *window) error {
			r[to] = int64(m.texts.entry(r[first]).length)
			return nil
		})
		return
	}
	c.emitHelper(x.Span, func(m *Machine, r *window) error {
		result, err := x.Form.Call(x.Name, m.scalar(t, r[first]), m.scalar(t, r[second]))
		if err == nil {
			r[to], err = m.cell(x.Type, result)
		}
		return err
	})
	if in := &c.out.code[len(c.out.code)-1]; !c.plain {
		in.op, in.a, in.b, in.c = shortcut(x.Name, t), to, first, second
	}
}

// ask answers a built-in that takes no argument.
func (m *Machine) ask(name string) (int64, error) {
	switch name {
	case "now":
		return m.queue.Now(), nil
	case "pending":
		return int64(m.queue.Len()), nil
	}
	atEnd, err := m.input.AtEnd(m.ctx)
	return types.Bool(atEnd).Int, err
}

// shortcut returns the instruction that does a built-in's usual cases, or
// opHelper. It leaves the others, and so every error, to the helper.
func shortcut(name string, argument *types.Type) opcode {
	type form struct {
		name     string
		argument *types.Type
	}
	switch (form{name, argument}) {
	case form{"abs", types.Integer}:
		return opAbs
	case form{"min", types.Integer}:
		return opMin
	case form{"max", types.Integer}:
		return opMax
	case form{"abs", types.Real}:
		return opAbsReal
	case form{"sqrt", types.Real}:
		return opSqrt
	case form{"trunc", types.Real}:
		return opTrunc
	case form{"sqr", types.Integer}:
		return opSqr
	case form{"sqr", types.Real}:
		return opSqrReal
	case form{"round", types.Real}:
		return opRound
	case form{"min", types.Real}:
		return opMinReal
	case form{"max", types.Real}:
		return opMaxReal
	}
	return opHelper
}

func (c *compiler) read(s *typed.Read) {
	for _, x := range s.Targets {
		top := c.top
		target, cell := c.settle(c.place(x)), c.temporary()
		t, name := typeOf(x), c.namer(x, target)
		c.emitHelper(x.About().Span, func(m *Machine, r *window) error {
			read, err := m.input.Read(m.ctx, t, name(m, r))
			if err == nil {
				r[cell], err = m.cell(t, read)
			}
			return err
		})
		if typed.Declared(x).IsRange() {
			c.withinDeclared(cell, x)
		}
		c.put(x, target, value{register: cell})
		c.top = top
	}
	if s.DropLine {
		c.emitHelper(c.at, func(m *Machine, _ *window) error { return m.input.DropLine(m.ctx) })
	}
}

// namer returns a way to name the place x at run time, as in "a[3]" or "@1.v".
func (c *compiler) namer(x typed.Expr, target location) func(*Machine, *window) string {
	if root := typed.Root(x); root != nil {
		start := c.variable(root.Symbol)
		return func(m *Machine, r *window) string {
			path, _ := m.datum(root.Type, start.cell(m, r)).Path(target.cell(m, r)-start.cell(m, r), typeOf(x))
			return root.Symbol.Name + path
		}
	}
	text := c.out.source
	return func(m *Machine, r *window) string {
		pointer := r[target.pointer]
		if !m.heap.Holds(pointer) {
			return typed.Written(x, text)
		}
		path, _ := m.datum(typeOf(target.block), int(pointer)).Path(target.cell(m, r)-int(pointer), typeOf(x))
		return addressText(pointer) + path
	}
}

// evaluate finds a value of any type. It must survive the evaluation of what follows.
func (c *compiler) evaluate(x typed.Expr) location {
	if typeOf(x).Scalar() {
		return inRegister(c.copyOf(x))
	}
	return c.checked(c.place(x))
}

func (c *compiler) write(s *typed.Write) {
	for _, item := range s.Items {
		top := c.top
		value := c.evaluate(item.Value)
		c.probe(Event{Kind: Evaluated}, nil)
		c.writeItem(item, value)
		c.top = top
	}
	c.emitHelper(c.at, func(m *Machine, _ *window) error { return m.output.EndStatement(s.Soft) })
}

func (c *compiler) writeItem(item typed.Item, value location) {
	t, span := typeOf(item.Value), item.Value.About().Span
	if item.Width == nil {
		c.emitHelper(span, func(m *Machine, r *window) error { return m.output.Value(m.ctx, m.datum(t, value.cell(m, r))) })
		return
	}
	width := c.copyOf(item.Width)
	if item.Decimals == nil {
		c.emitHelper(span, func(m *Machine, r *window) error { return m.output.Padded(m.datum(t, value.cell(m, r)), r[width]) })
		return
	}
	decimals := c.operand(item.Decimals)
	c.emitHelper(span, func(m *Machine, r *window) error {
		return m.output.Fixed(toFloat(r[value.base]), r[width], r[decimals])
	})
}

func (c *compiler) show(s *typed.Show) {
	value := c.evaluate(s.Value)
	c.probe(Event{Kind: Evaluated}, nil)
	t := typeOf(s.Value)
	c.emitHelper(c.at, func(m *Machine, r *window) error {
		m.shown = m.datum(t, value.cell(m, r))
		m.shown.Cells = slices.Clone(m.shown.Cells)
		return m.output.Followed(m.ctx, m.shown)
	})
}

func (c *compiler) writeLine(t *types.Type, value location) {
	c.emitHelper(c.at, func(m *Machine, r *window) error { return m.output.Line(m.ctx, m.datum(t, value.cell(m, r))) })
}
