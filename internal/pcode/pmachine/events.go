package pmachine

import (
	"cmp"
	"slices"

	"pl0i/internal/pcode"
	"pl0i/internal/runtime/events"
	"pl0i/internal/runtime/heap"
	"pl0i/internal/typed"
)

// An Event is a call that waits. Its Handler is the PST that queued it.
type Event = events.Event[*pcode.Instruction]

// The event loop is one instruction, EVT or the main program's return. Each
// handler returns to that same instruction, which then takes the next event.
type handling struct {
	event *Event
	depth int // of the handler's record
	loop  int // the address of that instruction
}

// Events returns those that wait, in the order in which they will be handled.
func (m *Machine) Events() []*Event { return m.queue.All() }

// Pending returns how many events wait.
func (m *Machine) Pending() int { return m.queue.Len() }

// Handling returns the event whose handler is running, or nil.
func (m *Machine) Handling() *Event { return cmp.Or(m.handling, &handling{}).event }

// InLastLoop reports whether the main program has ended, and its events are being handled.
func (m *Machine) InLastLoop() bool {
	return m.handling != nil && m.Program.Code[m.handling.loop].Op != pcode.EVT
}

// TimeOf returns the time of an event, as the program counts it.
func (m *Machine) TimeOf(event *Event) int64 { return event.Time - m.epoch }

// IsHandler reports whether the event loop made the call that has that depth.
func (m *Machine) IsHandler(depth int) bool { return m.handling != nil && m.handling.depth == depth }

// post is PST.
func (m *Machine) post(in *pcode.Instruction) error {
	site, count := m.site(), int(in.L)
	event := &Event{Handler: in, Arguments: slices.Clone(m.cells[m.T-1-count : m.T-1]), Source: site.Block.Source, Span: site.Span}
	if err := m.checkOwner(event); err != nil {
		return err
	}
	if !m.makeRoom(m.used(), events.Bytes(count)) {
		return m.outOfMemory("the events")
	}
	if err := m.queue.Post(event, m.top(0)); err != nil {
		if post := in.Operand.Post; post != nil && post.Delay != nil {
			return &located{err, post.Delay.Where()}
		}
		return err
	}
	m.room = min(m.room, m.cellsAllowed())
	m.T -= count + 1
	m.tell(Note{Kind: Posted, Event: event})
	return nil
}

func (m *Machine) checkOwner(event *Event) error {
	operand := event.Handler.Operand
	if operand.Dispatch == pcode.Procedure || isIdle(event) || m.Heap().Holds(event.Arguments[0]) {
		return nil
	}
	return m.misuseAt(event.Source, operand, event.Arguments[0])
}

// isIdle reports whether event is a "Free" of nil, which calls nothing.
func isIdle(event *Event) bool {
	return event.Handler.Operand.Dispatch == pcode.Free && event.Arguments[0] == 0
}

// operateOnEvents is EVT.
func (m *Machine) operateOnEvents(operation int64) error {
	if operation == pcode.StopEvents {
		m.work += m.queue.Len()
		m.queue.Stop()
		m.P++
		return nil
	}
	busy, err := m.eventLoop()
	if !busy && err == nil {
		if m.P++; operation == pcode.EndEntry {
			m.epoch = m.queue.Now()
		}
	}
	return err
}

// eventLoop makes one move: it finishes the event whose handler has returned,
// or calls the next. It reports false once there is nothing to do.
func (m *Machine) eventLoop() (busy bool, err error) {
	var event *Event
	switch {
	case m.handling != nil && m.Depth >= m.handling.depth:
		return true, events.ErrNested
	case m.handling != nil:
		event = m.handling.event
		err = m.finish(event)
	case m.queue.Len() > 0:
		event = m.queue.Peek()
		err = m.dispatch(event)
	default:
		return false, nil
	}
	if err != nil {
		return true, &inLoop{err, event}
	}
	return true, nil
}

func (m *Machine) dispatch(event *Event) (err error) {
	if isIdle(event) {
		m.queue.Take()
		return nil
	}
	if err := m.checkOwner(event); err != nil {
		return err
	}
	entry, start, loop := int(event.Handler.A), m.T+typed.LinkCells, m.P
	if event.Handler.Operand.Dispatch >= pcode.Virtual {
		if entry, err = m.method(event.Arguments[0], event.Handler.A); err != nil {
			return err
		}
	}
	if err := m.bodiless(entry); err != nil {
		return err
	}
	if err := m.reserve(start + len(event.Arguments)); err != nil {
		return err
	}
	if err := m.enter(entry, 0, loop); err != nil {
		return err
	}
	m.place(start, event.Arguments)
	m.work += len(event.Arguments)
	m.kept, m.handling = start+len(event.Arguments), &handling{m.queue.Take(), m.Depth, loop}
	m.tell(Note{Kind: Dispatched, Event: event})
	return nil
}

// finish frees the owner of a posted "Destroy" or "Free".
func (m *Machine) finish(event *Event) error {
	if operand := event.Handler.Operand; operand.Dispatch >= pcode.Destroy {
		origin := heap.Origin{Source: event.Source, Span: event.Span}
		if operand.Post != nil {
			origin.Span = operand.Post.Call.Span
		}
		if !m.free(event.Arguments[0], m.Heap().Site(origin)) {
			return m.misuseAt(event.Source, operand, event.Arguments[0])
		}
	}
	m.handling = nil
	return nil
}
