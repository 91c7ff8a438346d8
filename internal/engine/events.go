package engine

import (
	"strings"

	"pl0i/internal/runtime/events"
	"pl0i/internal/runtime/heap"
	"pl0i/internal/text/source"
	"pl0i/internal/typed"
)

// An eventLoop is empty between entries.
type eventLoop struct {
	queue     events.Queue[*typed.Call]
	event     *events.Event[*typed.Call] // whose handler is running
	finishing bool                       // the entry's own statements are done
}

// post evaluates the arguments as a call does, and then keeps their values in the event.
func (c *compiler) post(s *typed.Post) {
	x, text, size := s.Call, c.out.source, 0
	last, found := lastCall(x.Args), make([]location, len(x.Args))
	for i, arg := range x.Args {
		found[i] = c.evaluate(arg)
		if !typeOf(arg).Scalar() && (i < last || s.Delay != nil && s.Delay.About().Calls) {
			found[i] = c.snapshot(arg, found[i])
		}
		size += typeOf(arg).Size
	}
	delay, at := register(zero), s.Span
	if s.Delay != nil {
		delay, at = c.operand(s.Delay), s.Delay.Where()
	}
	if x.Callee.Routine.Class != nil {
		checked := c.newLabel()
		if x.SkipsNil {
			c.jumpIf(found[0].base, false, checked)
		}
		c.checkPointer(found[0].base, x.Args[0])
		c.bind(checked)
	}
	c.emitHelper(at, func(m *Machine, r *window) error {
		if fits := func() bool { return int64(m.room(m.stackTop()))*cellSize >= events.Bytes(size) }; !fits() && !m.makeRoom(fits) {
			return m.outOfMemory("the events")
		}
		event := &events.Event[*typed.Call]{Handler: x, Arguments: make([]int64, 0, size), Source: text, Span: s.Span}
		for i, l := range found {
			event.Arguments = append(event.Arguments, m.cells(l.cell(m, r), typeOf(x.Args[i]).Size)...)
		}
		if err := m.queue.Post(event, r[delay]); err != nil {
			return err
		}
		if m.shareRoom(); !m.observed() {
			return nil
		}
		var values []string
		for i := len(found) - len(x.Callee.Routine.WrittenParams()); i < len(found); i++ {
			values = append(values, m.brief(typeOf(x.Args[i]), found[i], r))
		}
		return m.tell(Event{Kind: Posted, Source: text, Name: postedName(x), Value: strings.Join(values, ", "), Time: event.Time})
	})
}

func postedName(x *typed.Call) string {
	if x.SkipsNil {
		return "TObject.Free"
	}
	return x.Callee.Routine.Name
}

// runEvents is the event loop.
func (c *compiler) runEvents() {
	c.repeats, c.cache.collecting = true, false
	again, done, taken := c.newLabel(), c.newLabel(), c.temporary()
	c.emitHelper(c.at, func(m *Machine, _ *window) error {
		if m.event != nil {
			return events.ErrNested
		}
		return nil
	})
	c.bind(again)
	c.emitHelper(c.at, func(m *Machine, r *window) (err error) {
		if r[taken], err = 0, m.nextEvent(); m.event != nil {
			r[taken] = 1
		}
		return err
	})
	c.jumpIf(taken, false, done)
	c.emit(instruction{op: opCallEvent, a: taken, x: c.freeStack()})
	c.goTo(again)
	c.bind(done)
}

// finishEvents runs the loop as the end of entry.
func (m *Machine) finishEvents(entry *typed.Entry) error {
	loop := &typed.RunEvents{}
	loop.Span = source.Span{Start: entry.Span.Start, End: entry.Span.Start}
	m.finishing = true
	return m.runStatements(entry.Source, []typed.Stmt{loop})
}

// nextEvent ends the event whose handler has returned, and takes the next that has a call to make.
func (m *Machine) nextEvent() error {
	if done := m.event; done != nil && done.Handler.Frees {
		by := m.heap.Site(heap.Origin{Source: done.Source, Span: done.Handler.Span})
		if err := m.freeTraced(done.Arguments[0], done.Handler.Args[0], by); err != nil {
			return err
		}
	}
	for {
		if m.event = m.queue.Take(); m.event == nil {
			return nil
		}
		if m.observed() {
			if err := m.tell(Event{Kind: Dispatched, Source: m.event.Source, Time: m.queue.Now(), Waiting: m.queue.Len()}); err != nil {
				return err
			}
		}
		if !m.event.Handler.SkipsNil || m.event.Arguments[0] != 0 {
			return nil
		}
	}
}

// callHandler does opCallEvent. The arguments' values go below the frame, and an array's or record's address in it.
func (m *Machine) callHandler(in *instruction) error {
	x, values, object := m.event.Handler, m.event.Arguments, int64(0)
	if x.Callee.Routine.Class != nil {
		if object = values[0]; !m.heap.Holds(object) {
			return m.heap.Misuse(object, typed.Written(x.Args[0], m.event.Source))
		}
	}
	callee := m.routineOf(x.Callee)
	if x.Virtual {
		callee = m.classOf(object).methods[x.Callee.Routine.Slot]
	}
	start := m.frame + int(in.x)
	frame := start + len(values)
	if err := m.reserve(frame + firstParam + len(x.Args)); err != nil {
		return err
	}
	copy(m.memory[start:], values)
	for i, arg := range x.Args {
		cell := int64(start)
		if typeOf(arg).Scalar() {
			cell = m.memory[start]
		}
		m.memory[frame+firstParam+i], start = cell, start+typeOf(arg).Size
	}
	if m.observed() {
		m.noteCalling(x, object)
	}
	return m.call(in, callee, frame)
}
