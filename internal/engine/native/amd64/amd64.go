// Package amd64 takes a native.Plan and gives x86-64 code. It can do so on any
// system; only running the code needs such a processor.
//
// translate.go has the table of translations, which writes each instruction of
// a plan as a few of the processor's. encode.go makes bytes of those, and
// generate.go lays them out, with all that is rare after all that is usual.
//
// Four registers have one job each, four are scratch within an instruction, and
// the allocator has the rest. A call saves none of them. Its arguments are in
// the callee's frame, and its result is in RAX.
package amd64

import (
	"unsafe"

	"pl0i/internal/engine/native"
)

const (
	memory  = r15 // points to cell 0
	frame   = r14 // the number of the frame's first cell
	guarded = r13 // points to the flag of page 0
	fuel    = r12

	// RAX, RDX, XMM14 and XMM15 are scratch.
	integers = 1<<rcx | 1<<rbx | 1<<rbp | 1<<rsi | 1<<rdi | 1<<r8 | 1<<r9 | 1<<r10 | 1<<r11
	reals    = 1<<xmm14 - 1<<xmm0
)

// Processor returns what package native needs to use this one.
func Processor() native.Processor {
	return native.Processor{
		Registers: native.Registers{Integers: integers << 1, Reals: reals << 1},
		Runtime:   runtime, Generate: generate, Call: caller(),
	}
}

func fromPlan(r native.Register) operand { return register(r - 1).operand() }

// field returns the part of the native.Context at an offset.
func field(offset uintptr) operand { return image(native.Address(offset)) }

// runtime returns the code between Go and a routine. Code leaves with the number
// of its exit in RAX, and any detail in RDX.
func runtime() native.Runtime {
	var (
		c       native.Context
		r       native.Runtime
		g       = generator{encoder: encoder{origin: native.CodeStart}}
		hostSP  = field(unsafe.Offsetof(c.Host))
		hostBP  = field(unsafe.Offsetof(c.Host) + 8)
		stack   = field(unsafe.Offsetof(c.Stack))
		current = field(unsafe.Offsetof(c.Frame))
	)
	eachRegister := func(visit func(r, saved operand)) {
		for r := range noRegister {
			if uint64(integers|reals)&(1<<r) != 0 {
				visit(r.operand(), field(unsafe.Offsetof(c.Registers)+8*uintptr(r+1)))
			}
		}
	}
	enter := func(restores bool) native.Address {
		start := g.here()
		g.move(hostSP, rsp.operand())
		g.move(hostBP, rbp.operand())
		if restores {
			eachRegister(g.move)
		}
		g.move(rsp.operand(), stack)
		g.move(memory.operand(), field(unsafe.Offsetof(c.Memory)))
		g.move(guarded.operand(), field(unsafe.Offsetof(c.Guarded)))
		g.move(frame.operand(), current)
		g.move(fuel.operand(), constant(native.Fuel))
		g.unary(jmp, field(unsafe.Offsetof(c.Target)))
		return start
	}
	r.Enter, r.Resume = enter(false), enter(true)

	r.Save = g.here()
	eachRegister(func(r, saved operand) { g.move(saved, r) })
	r.Leave = g.here()
	g.move(field(unsafe.Offsetof(c.Exit)), rax.operand())
	g.move(field(unsafe.Offsetof(c.Detail)), rdx.operand())
	g.move(field(unsafe.Offsetof(c.Fuel)), fuel.operand())
	g.move(current, frame.operand())
	g.move(stack, rsp.operand())
	g.move(rsp.operand(), hostSP)
	g.move(rbp.operand(), hostBP)
	g.plain(ret)

	r.Decline = g.here()
	g.move(rax.operand(), constant(int64(native.Declined)))
	g.jump(always, g.labelAt(r.Leave))
	r.Return = g.here()
	g.move(rdx.operand(), rax.operand())
	g.move(rax.operand(), constant(int64(native.Returned)))
	g.jump(always, g.labelAt(r.Leave))
	r.New, r.Dispose = g.subroutine(g.quickNew), g.subroutine(g.quickFree)
	r.Bytes = g.finish()
	return r
}
