package engine

import (
	"context"
	"errors"
	"fmt"

	"pl0i/internal/runtime/heap"
	"pl0i/internal/text/source"
	"pl0i/internal/typed"
)

// maxVariableRegisters leaves the rest of a window to temporaries. A block's
// further scalars live with its arrays.
const maxVariableRegisters = windowSize / 4

// longStretch is how many instructions are translated without asking whether to stop.
const longStretch = 1 << 12

var errTooComplex = errors.New("a statement needs more registers than there are; split its expression or call")

// A compiler translates one routine. Temporaries, in registers and among the
// spare cells, are handed out like a stack and given back after each statement.
type compiler struct {
	m      *Machine
	out    *routine
	owner  *typed.Routine // nil for the entry
	layout *layout
	// plain turns every optimisation off, so that each value and store exists.
	plain bool
	// unprobed is an operand whose value a trace leaves to the conversion round it.
	unprobed typed.Expr

	whole   source.Span            // of the body, or of the entry's statement
	last    map[*typed.Assign]bool // those to the result that end a function
	at      source.Span            // what instructions come from, unless they say otherwise
	top     int                    // the first free register
	spare   int                    // spare cells in use
	labels  []int32
	loop    loopLabels
	cache   loopCache
	repeats bool // the code has a loop or a call, so it needs watching
	err     error
}

// A layout says where a routine keeps its variables: at an offset from its
// frame, which is a register if it is not negative.
type layout struct {
	offsets map[*typed.Symbol]int
	self    register // holds the frame's address, if any offset is negative
	given   register // set once a function has assigned to its name
	answer  register // holds the address for a result that is no scalar
}

func (m *Machine) startTranslating(out *routine, text *source.Text) *compiler {
	const longestKept = 1 << 16 // instructions
	if cap(out.code) > longestKept {
		out.code, out.sites, out.helpers = nil, nil, nil
	}
	out.code, out.sites, out.helpers = out.code[:0], out.sites[:0], out.helpers[:0]
	out.source, out.size, out.spare, out.subjects = text, 0, 0, out.subjects[:0]
	m.compiler = compiler{m: m, out: out, plain: m.mode != Optimised, labels: m.compiler.labels[:0]}
	return &m.compiler
}

// translateEntry translates the first of an entry's statements, and returns the rest.
func (m *Machine) translateEntry(text *source.Text, statements []typed.Stmt) (rest []typed.Stmt, err error) {
	c := m.startTranslating(&m.entry, text)
	c.temporary() // the zero register
	for rest = statements; len(rest) > 0 && len(c.out.code) < longStretch/2 && c.err == nil; {
		if block, ok := rest[0].(*typed.Block); ok && len(rest) == 1 {
			rest = block.Body
			continue
		}
		c.at, c.whole = rest[0].Where(), rest[0].Where()
		c.statement(rest[0])
		rest = rest[1:]
	}
	c.emit(instruction{op: opHalt})
	return rest, c.finish()
}

func (m *Machine) translateRoutine(out *routine) error {
	symbol := out.symbol
	checked := symbol.Routine
	if checked.Abstract {
		return heap.Abstract(checked.Name)
	}
	if checked.Body == nil {
		return &fault{fmt.Sprintf("%s %s has no body yet", symbol.Noun(), source.Quote(symbol.Name)), "declare it again, with its body"}
	}
	c := m.startTranslating(out, checked.Source)
	c.owner, c.at, c.whole = checked, checked.Decl.Header, checked.Body.Where()
	c.prologue()
	c.findLastAssignments(checked.Body)
	c.statement(checked.Body)
	c.at = checked.Decl.Name.Span
	c.leave()
	if c.out.spare <= maxQuickSpare && c.err == nil {
		c.out.quickSize = c.out.spare + c.out.size
	}
	return c.finish()
}

func (c *compiler) finish() error {
	if c.err == nil {
		c.link()
		c.m.watch(c.out)
	}
	return c.err
}

// prologue lays out the frame, and copies the arrays and records that were
// passed by value: the caller gives only their addresses.
func (c *compiler) prologue() {
	l, result := &layout{offsets: map[*typed.Symbol]int{}}, c.owner.Result
	if c.m.layouts == nil {
		c.m.layouts = map[*typed.Routine]*layout{}
	}
	c.layout, c.m.layouts[c.owner] = l, l
	c.temporaries(firstParam + len(c.owner.Params))
	if result != nil && !result.Type.Scalar() {
		l.answer = c.temporary()
	}
	c.out.firstLocal = register(c.top)
	if result != nil && result.Used {
		l.given = c.temporary()
	}
	for i, symbol := range c.owner.Symbols {
		switch {
		case !symbol.Kind.Stored() || symbol == result && !result.Used:
		case symbol.Kind == typed.Reference || symbol.Kind == typed.Parameter && symbol.Type.Scalar():
			l.offsets[symbol] = firstParam + i
		case symbol.Type.Scalar() && c.top < maxVariableRegisters:
			l.offsets[symbol] = int(c.temporary())
		default:
			l.offsets[symbol] = -c.takeSpare(symbol.Type.Size)
		}
	}
	c.out.firstTemporary = register(c.top)
	if c.spare > 0 {
		l.self = c.temporary()
		c.emit(instruction{op: opFrame, a: l.self})
	}
	for i, param := range c.owner.Params {
		if param.Kind == typed.Parameter && !param.Type.Scalar() {
			c.copy(c.variable(param), referredToBy(register(firstParam+i)), param.Type)
		}
	}
	c.probeCall()
}

func (c *compiler) temporary() register { return c.temporaries(1) }

func (c *compiler) temporaries(count int) register {
	if c.top+count > firstScalar {
		c.err = errTooComplex
		return 0
	}
	c.top += count
	c.out.size = max(c.out.size, c.top)
	return register(c.top - count)
}

// takeSpare takes size spare cells, and returns how many are now in use.
func (c *compiler) takeSpare(size int) int {
	c.spare = min(c.spare+size, MaxLimit)
	c.out.spare = max(c.out.spare, c.spare)
	return c.spare
}

func (c *compiler) emit(in instruction) { c.emitAt(siteOf(c.at), in) }

func (c *compiler) emitAt(from site, in instruction) {
	if n := len(c.out.code); n >= longStretch {
		if n%longStretch == 0 && c.m.ctx.Err() != nil {
			c.err = context.Cause(c.m.ctx)
		}
		if c.err != nil {
			return
		}
		if n == cap(c.out.code) {
			c.growCode()
		}
	}
	from.top = register(c.top)
	c.out.code, c.out.sites = append(c.out.code, in), append(c.out.sites, from)
}

// growCode makes room for as much code as the rest of the source is likely to
// give. Growing by small steps would leave several times the code as garbage.
func (c *compiler) growCode() {
	const furthest = 32 // times the code so far, in case the rest gives little
	n, done := len(c.out.code), max(1, c.at.Start-c.whole.Start)
	more := n/4 + int(float64(n)*min(furthest, float64(max(0, c.whole.End-c.at.Start))/float64(done)))
	c.out.code = append(make([]instruction, 0, n+more), c.out.code...)
	c.out.sites = append(make([]site, 0, n+more), c.out.sites...)
}

func (c *compiler) emitHelper(span source.Span, run helper) {
	c.emitAt(siteOf(span), instruction{op: opHelper, x: int32(len(c.out.helpers))})
	c.out.helpers = append(c.out.helpers, run)
}

// emitFailure is emitHelper for one that only words an error.
func (c *compiler) emitFailure(span source.Span, word helper) {
	c.emitHelper(span, word)
	c.out.code[len(c.out.code)-1].op = opFail
}

// about returns a site at span whose failure is about x.
func (c *compiler) about(span source.Span, x typed.Expr) site {
	c.out.subjects = append(c.out.subjects, x)
	at := siteOf(span)
	at.subject = int32(len(c.out.subjects))
	return at
}

func (c *compiler) move(to, from register) { c.set(to, value{register: from}) }

func (c *compiler) set(to register, from value) {
	if from != (value{register: to}) {
		c.emit(instruction{op: opMove, a: to}.with(from))
	}
}
