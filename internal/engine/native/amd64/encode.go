package amd64

import (
	"encoding/binary"
	"fmt"
	"math"
	"slices"
	"strings"

	"pl0i/internal/engine/native"
)

// An encoder turns instructions into bytes. It knows nothing of PL/0.
type encoder struct {
	origin native.Address
	bytes  []byte
	labels []native.Address // 0 until bound
	fixes  []fix
	pool   []int64
	pooled map[int64]label

	// For a listing, each instruction gets a copy of line.
	listing bool
	line    native.Line
	lines   []native.Line
}

type label int

// A fix is a 32-bit distance to a label, from the end of its instruction.
type fix struct {
	at, end int
	to      label
}

func (e *encoder) here() native.Address { return e.origin + native.Address(len(e.bytes)) }

func (e *encoder) newLabel() label { return e.labelAt(0) }

func (e *encoder) labelAt(address native.Address) label {
	e.labels = append(e.labels, address)
	return label(len(e.labels) - 1)
}

func (e *encoder) bind(l label) { e.labels[l] = e.here() }

// op emits an instruction with two operands, the result first.
func (e *encoder) op(m mnemonic, to, from operand) {
	all := m.forms()
	switch small := all.byte.opcode != 0 && fits8(from.value); {
	case from.kind == isConstant && small:
		e.emit(m, all.byte, all.byte.digit.operand(), to, from.value)
	case from.kind == isConstant:
		e.emit(m, all.word, all.word.digit.operand(), to, from.value)
	case to.kind == inRegister && all.toRegister.opcode != 0 && (m != movq || to.isReal()):
		e.emit(m, all.toRegister, to, from, 0)
	default:
		e.emit(m, all.fromRegister, from, to, 0)
	}
}

// unary emits an instruction with one operand.
func (e *encoder) unary(m mnemonic, o operand) {
	f := m.forms().alone
	e.emit(m, f, f.digit.operand(), o, 0)
}

// moveIf emits a conditional move.
func (e *encoder) moveIf(c condition, to, from operand) {
	e.emit(mov, form{wide: true, opcode: 0x0F40 | uint16(c)}, to, from, 0)
}

// multiplyBy emits to = from * k.
func (e *encoder) multiplyBy(to, from operand, k int64) {
	e.emit(imul, form{wide: true, opcode: 0x69, constant: 4}, to, from, k)
}

// load emits the shortest move of any constant that leaves the flags alone.
func (e *encoder) load(to operand, k int64) {
	if k < 0 && fits32(k) {
		e.op(mov, to, constant(k))
		return
	}
	e.begin(to.name)
	wide, size := uint64(k) > math.MaxUint32, 4
	if wide {
		size = 8
	}
	e.rex(wide, 0, 0, to.base)
	e.bytes = append(e.bytes, 0xB8|byte(to.base&7))
	e.constant(k, size)
}

// plain emits an instruction with no operands.
func (e *encoder) plain(bytes string) {
	e.begin()
	e.bytes = append(e.bytes, bytes...)
}

// jump goes to a label if c holds. One backward may be short.
func (e *encoder) jump(c condition, to label, notes ...string) {
	e.begin(notes...)
	distance := int64(e.labels[to] - e.here() - 2)
	switch short := e.labels[to] != 0 && fits8(distance); {
	case short && c == always:
		e.bytes = append(e.bytes, 0xEB, byte(distance))
	case short:
		e.bytes = append(e.bytes, 0x70|byte(c), byte(distance))
	case c == always:
		e.bytes = append(e.bytes, 0xE9)
		e.distance(to, 0)
	default:
		e.bytes = append(e.bytes, 0x0F, 0x80|byte(c))
		e.distance(to, 0)
	}
}

func (e *encoder) call(to label, note string) {
	e.begin(note)
	e.bytes = append(e.bytes, 0xE8)
	e.distance(to, 0)
}

// align pads with the long instructions that do nothing.
func (e *encoder) align(to native.Address) {
	nops := [...]string{
		"\x90", "\x66\x90", "\x0F\x1F\x00", "\x0F\x1F\x40\x00", "\x0F\x1F\x44\x00\x00", "\x66\x0F\x1F\x44\x00\x00",
		"\x0F\x1F\x80\x00\x00\x00\x00", "\x0F\x1F\x84\x00\x00\x00\x00\x00",
	}
	if e.here()%to != 0 {
		e.begin("so that the loop starts at a round address")
	}
	for e.here()%to != 0 {
		e.bytes = append(e.bytes, nops[min(int(to-e.here()%to), len(nops))-1]...)
	}
}

// emit encodes a form with the register reg and the register or memory rm.
func (e *encoder) emit(m mnemonic, f form, reg, rm operand, k int64) {
	if f.opcode == 0 || reg.kind != inRegister || rm.kind == isConstant || !fits32(k) || rm.kind == inMemory && !fits32(rm.value) {
		panic(fmt.Sprintf("amd64: instruction %d has no form for %+v, %+v and %d", m, reg, rm, k))
	}
	if m.forms().toRegister == f || f.opcode&^0xF == 0x0F40 || f.opcode == 0x69 {
		e.begin(reg.name, rm.name)
	} else {
		e.begin(rm.name, reg.name)
	}
	if f.prefix != 0 {
		e.bytes = append(e.bytes, f.prefix)
	}
	e.rex(f.wide && m&narrow == 0, reg.base, rm.index, rm.base)
	if f.opcode > 0xFF {
		e.bytes = append(e.bytes, byte(f.opcode>>8))
	}
	e.bytes = append(e.bytes, byte(f.opcode))
	switch field := byte(reg.base&7) << 3; rm.kind {
	case inRegister:
		e.bytes = append(e.bytes, 0xC0|field|byte(rm.base&7))
	case inMemory:
		e.address(field, rm)
	case inImage:
		e.bytes = append(e.bytes, field|5)
		e.constant(rm.value-int64(e.here())-4-int64(f.constant), 4)
	default:
		e.bytes = append(e.bytes, field|5)
		e.distance(e.poolLabel(rm.value), f.constant)
	}
	e.constant(k, f.constant)
}

// rex emits the prefix that holds the width, and the fourth bit of each register's number.
func (e *encoder) rex(wide bool, reg, index, base register) {
	bits := byte(reg&8>>1 | index&8>>2 | base&8>>3)
	if wide {
		bits |= 8
	}
	if bits != 0 {
		e.bytes = append(e.bytes, 0x40|bits)
	}
}

// address emits ModRM and what follows it. The numbers of RSP and RBP are escapes
// there: one means that an index byte follows, and the other that there is no base.
func (e *encoder) address(field byte, o operand) {
	mode, size := byte(0x80), 4
	if o.value == 0 && o.base&7 != rbp {
		mode, size = 0, 0
	} else if fits8(o.value) {
		mode, size = 0x40, 1
	}
	switch {
	case o.index != noRegister:
		e.bytes = append(e.bytes, mode|field|byte(rsp), o.shift<<6|byte(o.index&7)<<3|byte(o.base&7))
	case o.base&7 == rsp:
		e.bytes = append(e.bytes, mode|field|byte(rsp), byte(rsp<<3|rsp))
	default:
		e.bytes = append(e.bytes, mode|field|byte(o.base&7))
	}
	e.constant(o.value, size)
}

func (e *encoder) constant(k int64, size int) {
	e.bytes = binary.LittleEndian.AppendUint64(e.bytes, uint64(k))[:len(e.bytes)+size]
}

// distance leaves room for a fix, in an instruction that has so many bytes more.
func (e *encoder) distance(to label, more int) {
	e.fixes = append(e.fixes, fix{len(e.bytes), len(e.bytes) + 4 + more, to})
	e.constant(0, 4)
}

func (e *encoder) poolLabel(k int64) label {
	if e.pooled == nil {
		e.pooled = map[int64]label{}
	}
	if _, ok := e.pooled[k]; !ok {
		e.pool, e.pooled[k] = append(e.pool, k), e.newLabel()
	}
	return e.pooled[k]
}

func (e *encoder) begin(notes ...string) {
	if e.listing {
		line := e.line
		line.Address, line.Note = e.here(), strings.Join(slices.Compact(slices.DeleteFunc(slices.Clone(notes), func(note string) bool { return note == "" })), ", ")
		e.lines = append(e.lines, line)
	}
}

// finish appends the pool and fills in the distances.
func (e *encoder) finish() []byte {
	end := len(e.bytes)
	e.bytes = append(e.bytes, make([]byte, -e.here()&7)...)
	for _, k := range e.pool {
		e.bind(e.pooled[k])
		e.constant(k, 8)
	}
	for _, f := range e.fixes {
		binary.LittleEndian.PutUint32(e.bytes[f.at:], uint32(int(e.labels[f.to]-e.origin)-f.end))
	}
	for i := len(e.lines) - 1; i >= 0; i-- {
		start := int(e.lines[i].Address - e.origin)
		e.lines[i].Bytes, end = e.bytes[start:end], start
	}
	return e.bytes
}
