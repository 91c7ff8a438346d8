package amd64

import (
	"fmt"
	"math"
	"math/big"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/arch/x86/x86asm"

	"pl0i/internal/engine/native"
)

const origin = 0x1000

// decode returns the one instruction that write emits.
func decode(t *testing.T, write func(*encoder)) x86asm.Inst {
	e := &encoder{origin: origin}
	write(e)
	length := len(e.bytes)
	instruction, err := x86asm.Decode(e.finish(), 64)
	if err != nil || instruction.Len != length {
		require.Fail(t, "it is not one instruction", "%x is %v: %v", e.bytes[:length], instruction, err)
	}
	return instruction
}

// reads reports whether the decoder's operand is o.
func reads(in x86asm.Inst, arg x86asm.Arg, o operand, narrowed bool) bool {
	whole := func(r register) x86asm.Reg {
		switch {
		case r == noRegister:
			return 0
		case r >= xmm0:
			return x86asm.X0 + x86asm.Reg(r-xmm0)
		}
		return x86asm.RAX + x86asm.Reg(r)
	}
	m, _ := arg.(x86asm.Mem)
	switch offset := int64(int32(m.Disp)); {
	case o.kind == isConstant:
		k, ok := arg.(x86asm.Imm)
		return ok && int32(k) == int32(o.value)
	case o.isInteger() && narrowed:
		return arg == x86asm.EAX+x86asm.Reg(o.base)
	case o.kind == inRegister:
		return arg == whole(o.base)
	case o.kind == inImage:
		return m.Base == x86asm.RIP && origin+int64(in.Len)+offset == o.value
	case o.kind == inPool:
		return m.Base == x86asm.RIP && int64(in.Len)+offset == int64(in.Len+7)&^7
	default:
		return m.Base == whole(o.base) && m.Index == whole(o.index) && offset == o.value && (o.index == noRegister || m.Scale == 1<<o.shift)
	}
}

func registersFrom(first register) (all []operand) {
	for r := range register(16) {
		all = append(all, (first + r).operand())
	}
	return all
}

func addresses() []operand {
	all := []operand{image(8), image(origin + 1<<20), pooled(5)}
	offsets := []int64{0, 127, -128, 128, math.MaxInt32, math.MinInt32}
	for base := range xmm0 {
		for i, offset := range offsets {
			all = append(all, at(base, offset))
			if index := (base + 3*register(i)) % 16; index != rsp {
				all = append(all, indexed(base, index, uint8(i%4), offset))
			}
		}
	}
	return all
}

func TestTheDecoderReadsBackEveryForm(t *testing.T) {
	names := [mnemonicCount]string{
		add: "ADD", sub: "SUB", and: "AND", or: "OR", xor: "XOR", cmp: "CMP", mov: "MOV", test: "TEST", lea: "LEA", imul: "IMUL",
		neg: "NEG", inc: "INC", imulWide: "IMUL", div: "DIV", idiv: "IDIV", shl: "SHL", shr: "SHR", sar: "SAR",
		jmp: "JMP", callTo: "CALL", push: "PUSH", pop: "POP", cmpByte: "CMP",
		movsd: "MOVSD_XMM", movaps: "MOVAPS", movups: "MOVUPS", movq: "MOVQ", addsd: "ADDSD", subsd: "SUBSD", mulsd: "MULSD", divsd: "DIVSD",
		sqrtsd: "SQRTSD", ucomisd: "UCOMISD", cmpeqsd: "CMPSD_XMM", minsd: "MINSD", maxsd: "MAXSD", andps: "ANDPS", orps: "ORPS", xorps: "XORPS",
		cvtsi2sd: "CVTSI2SD", cvttsd2si: "CVTTSD2SI",
	}
	integers, reals, memory := registersFrom(rax), registersFrom(xmm0), addresses()
	check := func(m mnemonic, firsts, seconds []operand) {
		for i, first := range firsts {
			for j, second := range seconds {
				if len(firsts)*len(seconds) > 1000 && (i+j)%5 != 0 {
					continue
				}
				in := decode(t, func(e *encoder) { e.op(m, first, second) })
				if in.Op.String() != names[m&^narrow] || !reads(in, in.Args[0], first, m >= narrow) || !reads(in, in.Args[1], second, m >= narrow) {
					require.Fail(t, "misread", "%s %+v, %+v is %v", names[m&^narrow], first, second, in)
				}
			}
		}
	}
	for m := range mnemonicCount {
		all, own, other := m.forms(), integers, integers
		require.NotEqual(t, forms{}, all, "instruction %d", m)
		if m >= movsd && m != cvttsd2si {
			own = reals
		}
		if m >= movsd && m != cvtsi2sd && m != movq {
			other = reals
		}
		widths := []mnemonic{m}
		if m <= lea {
			widths = append(widths, m|narrow)
		}
		for _, m := range widths {
			if all.toRegister.opcode != 0 {
				if check(m, own, memory); m&^narrow != lea {
					check(m, own, other)
				}
			}
			if all.fromRegister.opcode != 0 {
				check(m, memory, own)
				check(m, other, own)
			}
			if all.byte.opcode != 0 {
				if check(m, memory, []operand{constant(2), constant(63)}); m != cmpByte {
					check(m, own, []operand{constant(2), constant(63)})
				}
			}
			if all.word.opcode != 0 {
				check(m, append(registersFrom(rax), memory...), []operand{constant(-128), constant(128), constant(math.MinInt32), constant(math.MaxInt32)})
			}
		}
		if all.alone.opcode != 0 {
			for _, o := range append(registersFrom(rax), memory...) {
				in := decode(t, func(e *encoder) { e.unary(m, o) })
				require.True(t, in.Op.String() == names[m] && reads(in, in.Args[0], o, false), "%s %+v is %v", names[m], o, in)
			}
		}
	}
}

func TestTheDecoderReadsBackTheOtherInstructions(t *testing.T) {
	for want, write := range map[string]func(*encoder){
		"mov r9d, -0x1":                  func(e *encoder) { e.load(r9.operand(), math.MaxUint32) },
		"mov rbx, -0x1":                  func(e *encoder) { e.load(rbx.operand(), -1) },
		"mov r11, 0x100000000":           func(e *encoder) { e.load(r11.operand(), 1<<32) },
		"mov rsi, 0x8000000000000000":    func(e *encoder) { e.load(rsi.operand(), math.MinInt64) },
		"imul r8, rbp, 0x104":            func(e *encoder) { e.multiplyBy(r8.operand(), rbp.operand(), 260) },
		"cmovl r10, qword ptr [r12+0x8]": func(e *encoder) { e.moveIf(less, r10.operand(), at(r12, 8)) },
		"ret":                            func(e *encoder) { e.plain(ret) },
		"cqo":                            func(e *encoder) { e.plain(cqo) },
		"rep stosq qword ptr [rdi]":      func(e *encoder) { e.plain(repStosq) },
		"call 0x40":                      func(e *encoder) { e.call(e.labelAt(0x40), "") },
	} {
		assert.Equal(t, want, x86asm.IntelSyntax(decode(t, write), origin, nil))
	}
	for c, name := range map[condition]string{
		always: "jmp", overflow: "jo", below: "jb", below.not(): "jnb", equal: "jz", equal.not(): "jnz", above: "jnbe", above.not(): "jbe",
		negative: "js", unordered: "jp", less: "jl", less.not(): "jnl", greater: "jnle", greater.not(): "jle",
	} {
		for _, to := range []native.Address{origin, origin - 126, origin - 127, origin + 1<<20} {
			in := decode(t, func(e *encoder) { e.jump(c, e.labelAt(to)) })
			assert.Equal(t, fmt.Sprintf("%s %#x", name, to), x86asm.IntelSyntax(in, origin, nil))
		}
	}
	for short := range native.Address(8) {
		assert.Equal(t, x86asm.NOP, decode(t, func(e *encoder) { e.origin -= short + 1; e.align(32) }).Op)
	}
}

func TestAReciprocalGivesTheExactQuotient(t *testing.T) {
	for _, k := range []int64{3, 5, 6, 7, 10, 641, 1000003, math.MaxInt32, 1<<32 + 1, 1<<62 + 1, math.MaxInt64 - 1, math.MaxInt64} {
		factor, shift := reciprocal(uint64(k))
		last := math.MaxInt64 / k * k
		for _, x := range []int64{0, 1, -1, k - 1, k, -k, 1 - k, last - 1, last, -last, 1 - last, math.MaxInt64, math.MinInt64} {
			product := new(big.Int).Mul(new(big.Int).SetUint64(uint64(factor)), big.NewInt(x))
			assert.Equal(t, x/k, product.Rsh(product, uint(64+shift)).Int64()-x>>63, "%d / %d", x, k)
		}
	}
}
