package view_test

import (
	"regexp"
	"slices"

	"pl0i/internal/ast"
	"pl0i/internal/typed"
	"pl0i/internal/typed/types"
	"pl0i/internal/view"
)

// objects is the test machine's heap and its queue of events. A pointer is the
// number of its block, from 1, and no number is used again.
type objects struct {
	main   *frame
	named  map[string]*types.Type
	news   map[string]*typed.New // by the name of what they make
	blocks []heapBlock
	events []event
	now    int64
}

type heapBlock struct {
	*value
	made  *typed.New
	freed bool
}

type event struct {
	time    int64
	virtual bool
	name    string
	args    []value
}

var addressPattern = regexp.MustCompile(`@\d+`)

func withoutAddresses(output string) string { return addressPattern.ReplaceAllString(output, "@") }

// survey finds the types that the listings name.
func (m *machine) survey(subject *view.Subject) {
	m.named, m.news = map[string]*types.Type{}, map[string]*typed.New{}
	visit := func(node typed.Node) bool {
		if x, ok := node.(typed.Expr); ok && x.About().Type != nil && x.About().Type.Scalar() {
			m.named[x.About().Type.String()] = x.About().Type
		}
		if x, ok := node.(*typed.New); ok {
			m.news[x.Type.Referent.Name] = x
		}
		return true
	}
	ast.Walk[typed.Node](subject.Checked[0].Body, typed.Parts, visit)
	for symbols := slices.Concat(subject.Globals, typed.TObject.Methods); len(symbols) > 0; symbols = symbols[1:] {
		if r := symbols[0].Routine; r != nil && r.Body != nil {
			m.routines[symbols[0].Name] = symbols[0]
			ast.Walk[typed.Node](r.Body, typed.Parts, visit)
			symbols = append(symbols, r.Symbols...)
		}
	}
}

func (m *machine) blockOf(pointer value) *heapBlock { return &m.blocks[pointer.Cells[0]-1] }

func (m *machine) block(pointer int64) (*types.Referent, []int64) {
	if b := m.blocks[pointer-1]; !b.freed {
		return b.made.Type.Referent, b.Cells
	}
	return nil, nil
}

// address takes an address, or a pointer that is to serve as one.
func (m *machine) address(v value) value {
	if v.target != nil {
		return v
	}
	if v.Cells[0] == 0 { // a field's address may be worked out before it is known to be needed
		return value{target: &value{}}
	}
	return value{target: m.blockOf(v).value}
}

func (m *machine) typeOperation(word, typeName string, x value) value {
	switch word {
	case "new":
		made := m.news[typeName]
		m.blocks = append(m.blocks, heapBlock{value: m.zero(made.Type.Referent.Type), made: made})
		return m.scalar(made.Type, types.Value{Int: int64(len(m.blocks))})
	case "to":
		return m.scalar(m.named[typeName], x.Scalar())
	case "classname":
		return m.scalar(types.String, types.Value{Text: m.blockOf(x).made.Class.Name()})
	case "as":
		return x
	}
	var class *typed.Class
	if x.Cells[0] != 0 {
		class = m.blockOf(x).made.Class
	}
	for class != nil && class.Name() != typeName {
		class = class.Parent
	}
	return m.scalar(types.Boolean, types.Bool(class != nil))
}

func (m *machine) callee(virtual bool, name string, args []value) *typed.Symbol {
	if virtual {
		return m.blockOf(args[0]).made.Class.Slots[atoi(name)]
	}
	if m.routines[name] == nil {
		m.t.Fatalf("it calls %q, which is not declared", name)
	}
	return m.routines[name]
}

func (m *machine) command(word string, operands []value) {
	switch word {
	case "dispose":
		m.blockOf(operands[0]).freed = true
	case "runevents":
		m.runEvents()
	default:
		m.events = nil
	}
}

func (m *machine) post(virtual bool, name string, args []value, delay int64) {
	m.events = append(m.events, event{m.now + delay, virtual, name, args})
	slices.SortStableFunc(m.events, func(a, b event) int { return int(a.time - b.time) })
}

func (m *machine) runEvents() {
	for len(m.events) > 0 {
		e := m.events[0]
		m.events, m.now = m.events[1:], e.time
		switch {
		case e.name != "Free" && e.name != "Destroy":
			m.call(m.callee(e.virtual, e.name, e.args), e.args, m.main)
		case e.args[0].Cells[0] != 0:
			m.call(m.callee(true, "0", e.args), e.args, m.main)
			m.command("dispose", e.args)
		}
	}
}
