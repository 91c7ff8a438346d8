package amd64

import "pl0i/internal/engine/native"

// A register is one of the 16 for integers or the 16 for reals, in the processor's order.
type register uint8

const (
	rax register = iota
	rcx
	rdx
	rbx
	rsp
	rbp
	rsi
	rdi
	r8
	r9
	r10
	r11
	r12
	r13
	r14
	r15
	xmm0
	xmm14      = xmm0 + 14
	xmm15      = xmm0 + 15
	noRegister = xmm15 + 1
)

type kind uint8

const (
	inRegister kind = iota
	inMemory        // at base + index << shift + value
	inImage         // at the address value
	inPool          // the constant value, kept after the code
	isConstant
)

// An operand is what an instruction reads or writes.
type operand struct {
	kind        kind
	base, index register // base is the register itself for inRegister
	shift       uint8
	value       int64
	name        string // for a listing
}

func (r register) operand() operand { return operand{base: r} }

func constant(k int64) operand { return operand{kind: isConstant, value: k} }
func pooled(k int64) operand   { return operand{kind: inPool, value: k} }

func at(base register, offset int64) operand { return indexed(base, noRegister, 0, offset) }

func indexed(base, index register, shift uint8, offset int64) operand {
	return operand{kind: inMemory, base: base, index: index, shift: shift, value: offset}
}

func image(address native.Address) operand { return operand{kind: inImage, value: int64(address)} }

func (o operand) named(name string) operand {
	o.name = name
	return o
}

func (o operand) isInteger() bool { return o.kind == inRegister && o.base < xmm0 }
func (o operand) isReal() bool    { return o.kind == inRegister && o.base >= xmm0 }

func (o operand) is(other operand) bool { return o.named("") == other.named("") }

func fits8(k int64) bool  { return k == int64(int8(k)) }
func fits32(k int64) bool { return k == int64(int32(k)) }
