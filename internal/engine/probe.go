package engine

import (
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
	Began     EventKind = iota // a statement starts
	Stored                     // Name goes from Old to Value
	Tested                     // a condition or the subject of a case has Value
	Called                     // Name is entered with the arguments Value
	Returned                   // Name is left, a function with Value
	Showing                    // an expression entry starts, which the parser read in Steps
	Computed                   // a part of it has Value
	Evaluated                  // it is done, and its value is about to be printed
)

// An Event is one thing that happened, with its values as text.
type Event struct {
	Kind             EventKind
	Source           *source.Text
	Span             source.Span
	Depth            int // of calls
	Name, Old, Value string
	Steps            []ast.Step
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
		if m.observer == nil {
			return nil
		}
		happened := event
		if happened.Source, happened.Depth = text, m.depth; fill != nil {
			fill(&happened, m, r)
		}
		enough, err := m.observer(happened)
		if enough {
			m.observer = nil
		}
		return err
	})
}

func (c *compiler) probeStatement(s typed.Stmt) {
	if _, block := s.(*typed.Block); block || c.m.mode != Traced {
		return
	}
	event := Event{Kind: Began, Span: s.Where()}
	// A statement that holds others is shown only up to them.
	switch s := s.(type) {
	case *typed.Show:
		event.Kind, event.Steps = Showing, s.Steps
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

func (c *compiler) probeValue(x typed.Expr, value register) {
	if unary, ok := x.(*typed.Unary); c.showing && (!ok || unary.Op != ast.ToReal) {
		c.probeScalar(Computed, x, value)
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
		e.Value = strings.Join(arguments, ", ")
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
