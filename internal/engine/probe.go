package engine

import (
	"fmt"
	"strings"

	"pl0i/internal/ast"
	"pl0i/internal/text/source"
	"pl0i/internal/typed"
	"pl0i/internal/typed/types"
)

// A Mode says how code is translated. Probes exist only in the modes that
// have them, so they cost nothing otherwise.
type Mode uint8

// The modes.
const (
	Optimised Mode = iota
	// Plain has no optimisations; the tests hold Optimised to it.
	Plain
	// Stores is Plain, and prints every value that is stored.
	Stores
	// Traced is Plain, and tells an Observer of every Event.
	Traced
)

// An Observer is told of each event. Once it has had enough, it is told no more
// in that run.
type Observer func(Event) (enough bool, err error)

// An EventKind is a thing that happens in a traced run.
type EventKind uint8

// The kinds of event.
const (
	Began      EventKind = iota // a statement starts
	Stored                      // Name goes from Old to Value
	Tested                      // a condition or the subject of a case has Value
	Called                      // Name is entered with the arguments Value
	Returned                    // Name is left, a function with Value
	Showing                     // an expression entry starts
	Computed                    // a scalar expression in the entry's own text has Value
	Evaluated                   // it, or an item to write, is about to be printed
	Allocated                   // the block Value is made as Name
	Freed                       // it is freed
	Posted                      // a call of Name with the arguments Value is queued for Time
	Dispatched                  // the event loop takes an event at Time, and Waiting are left
)

// An Event is one thing that happened, with its values as text.
type Event struct {
	Kind             EventKind
	Source           *source.Text
	Span             source.Span
	Depth            int // of calls
	Name, Old, Value string

	Chosen  string // the signature of an overload that is Called
	Class   string // of the object, if the call is virtual and so goes by Slot
	Slot    int
	Time    int64
	Waiting int
}

const briefValue = 60 // characters

func (m *Machine) brief(t *types.Type, l location, r *window) string {
	return m.datum(t, l.cell(m, r)).Brief(briefValue)
}

// probe reports event, after fill has added what is known only at run time.
func (c *compiler) probe(event Event, fill func(*Event, *Machine, *window)) {
	if c.m.mode != Traced {
		return
	}
	text := c.out.source
	c.emitHelper(c.at, func(m *Machine, r *window) error {
		if !m.observed() || event.Kind == Computed && text != m.entry.source {
			return nil
		}
		happened := event
		if happened.Source = text; fill != nil {
			fill(&happened, m, r)
		}
		return m.tell(happened)
	})
}

func (m *Machine) observed() bool { return m.mode == Traced && m.observer != nil }

func (m *Machine) tell(event Event) error {
	event.Depth = m.depth
	enough, err := m.observer(event)
	if enough {
		m.observer = nil
	}
	return err
}

func (c *compiler) probeStatement(s typed.Stmt) {
	if c.m.mode != Traced || !c.written(s) {
		return
	}
	event := Event{Kind: Began, Span: s.Where()}
	// A statement that holds others is shown only up to them.
	switch s := s.(type) {
	case *typed.Show:
		event.Kind = Showing
	case *typed.Case:
		event.Span.End = s.Subject.About().Span.End
	case *typed.Repeat:
		event.Span.End = event.Span.Start + len("repeat")
	default:
		for _, part := range typed.Parts(s) {
			if _, nested := part.(typed.Stmt); nested {
				event.Span.End = part.Where().Start
				break
			}
		}
	}
	c.probe(event, nil)
}

// written reports whether s is a step that the user wrote. The event loop after an
// entry is none, nor is the "return" that the checker adds at a routine's last character.
func (c *compiler) written(s typed.Stmt) bool {
	switch s := s.(type) {
	case *typed.Block:
		return false
	case *typed.RunEvents:
		return c.owner != nil || !c.m.finishing
	case *typed.Return:
		return c.owner == nil || s.Span.Start != c.owner.Decl.Span.End-1 && c.owner.Class != typed.TObject
	default:
		return true
	}
}

func (c *compiler) probeValue(x typed.Expr, value register) {
	if c.m.mode == Traced && c.out.source == c.m.entry.source && x != c.unprobed && !implicit(x) {
		c.probeScalar(Computed, x, value)
	}
}

// implicit reports whether x is a conversion that has no text of its own.
func implicit(x typed.Expr) bool {
	switch x := x.(type) {
	case *typed.Unary:
		return x.Op == ast.ToReal
	case *typed.Ord:
		return x.X.Where() == x.Span
	case *typed.Call:
		return x.Chosen && len(x.Args) == 1 && x.Args[0].Where() == x.Span
	default:
		return false
	}
}

func (c *compiler) probeNew(pointer register) {
	c.probe(Event{Kind: Allocated}, func(e *Event, m *Machine, r *window) {
		e.Name, e.Value = m.heap.SiteOf(r[pointer]).Referent.Name, addressText(r[pointer])
	})
}

func addressText(pointer int64) string { return fmt.Sprint("@", types.Address(pointer)) }

// noteCalling keeps how x found its callee, for the probe at the start of that.
func (m *Machine) noteCalling(x *typed.Call, object int64) {
	if m.calling = (Event{}); x.Chosen {
		m.calling.Chosen = x.Callee.Routine.Signature()
	}
	if x.Virtual {
		m.calling.Class, m.calling.Slot = m.heap.SiteOf(object).Referent.Name, x.Callee.Routine.Slot
	}
}

// probedTest evaluates what a statement decides on.
func (c *compiler) probedTest(x typed.Expr) register {
	value := c.operand(x)
	c.probeScalar(Tested, x, value)
	return value
}

func (c *compiler) probeScalar(kind EventKind, x typed.Expr, value register) {
	c.probe(Event{Kind: kind, Span: x.About().Span}, func(e *Event, m *Machine, r *window) {
		e.Value = m.brief(typeOf(x), inRegister(value), r)
	})
}

func (c *compiler) probeStore(x typed.Expr, target, value location) {
	switch t := typeOf(x); c.m.mode {
	case Stores:
		c.writeLine(t, value)
	case Traced:
		name := c.namer(x, target)
		c.probe(Event{Kind: Stored}, func(e *Event, m *Machine, r *window) {
			e.Name, e.Old, e.Value = name(m, r), m.brief(t, target, r), m.brief(t, value, r)
		})
	}
}

func (c *compiler) probeCall() {
	if c.m.mode != Traced {
		return
	}
	top, params := c.top, c.owner.Params
	places := make([]location, len(params))
	for i, param := range params {
		places[i] = c.variable(param)
	}
	c.top = top
	c.probe(Event{Kind: Called, Name: c.owner.Name}, func(e *Event, m *Machine, r *window) {
		arguments := make([]string, len(params))
		for i, param := range params {
			arguments[i] = param.Name + " = " + m.brief(param.Type, places[i], r)
		}
		e.Value, e.Chosen, e.Class, e.Slot = strings.Join(arguments, ", "), m.calling.Chosen, m.calling.Class, m.calling.Slot
	})
}

func (c *compiler) probeReturn(value location) {
	result := c.owner.Result
	c.probe(Event{Kind: Returned, Name: c.owner.Name}, func(e *Event, m *Machine, r *window) {
		if result != nil {
			e.Value = m.brief(result.Type, value, r)
		}
	})
}
