package amd64

// A form is one way to encode one instruction: [prefix] [REX] opcode ModRM [SIB] [offset] [constant].
type form struct {
	prefix byte
	wide   bool // it works on 64 bits
	opcode uint16
	// digit stands in ModRM's register field, in a form that has only one operand there.
	digit    register
	constant int // its size in bytes
}

// A mnemonic is an instruction, whose forms differ in their operands.
type mnemonic uint8

const (
	add mnemonic = iota
	sub
	and
	or
	xor
	cmp
	mov
	test
	lea
	imul
	neg
	inc
	imulWide // RDX:RAX = RAX * operand
	div      // RAX, RDX = RDX:RAX / operand, with no sign
	idiv
	shl
	shr
	sar
	jmp
	callTo
	push
	pop
	cmpByte

	movsd
	movaps
	movups
	movq // between a real's register and an integer's
	addsd
	subsd
	mulsd
	divsd
	sqrtsd
	ucomisd
	cmpeqsd
	minsd
	maxsd
	andps
	orps
	xorps
	cvtsi2sd
	cvttsd2si
	mnemonicCount

	// narrow, added to a mnemonic, makes it work on 32 bits.
	narrow mnemonic = 0x80
)

// The forms of an instruction, by its operands. M is a register or memory.
type forms struct {
	toRegister   form // R, M
	fromRegister form // M, R
	byte, word   form // M, and a constant of 8 or 32 bits
	alone        form // M
}

func arithmeticForms(digit register) forms {
	return forms{
		toRegister:   form{wide: true, opcode: uint16(digit)<<3 | 3},
		fromRegister: form{wide: true, opcode: uint16(digit)<<3 | 1},
		byte:         form{wide: true, opcode: 0x83, digit: digit, constant: 1},
		word:         form{wide: true, opcode: 0x81, digit: digit, constant: 4},
	}
}

func shiftForms(digit register) forms {
	return forms{byte: form{wide: true, opcode: 0xC1, digit: digit, constant: 1}}
}

func realForms(prefix byte, opcode uint16) forms {
	return forms{toRegister: form{prefix: prefix, opcode: opcode}}
}

func (m mnemonic) forms() forms { //nolint:gocyclo // a table
	switch m &^ narrow {
	case add:
		return arithmeticForms(0)
	case or:
		return arithmeticForms(1)
	case and:
		return arithmeticForms(4)
	case sub:
		return arithmeticForms(5)
	case xor:
		return arithmeticForms(6)
	case cmp:
		return arithmeticForms(7)
	case mov:
		return forms{
			toRegister: form{wide: true, opcode: 0x8B}, fromRegister: form{wide: true, opcode: 0x89},
			word: form{wide: true, opcode: 0xC7, constant: 4},
		}
	case test:
		return forms{fromRegister: form{wide: true, opcode: 0x85}, word: form{wide: true, opcode: 0xF7, constant: 4}}
	case lea:
		return forms{toRegister: form{wide: true, opcode: 0x8D}}
	case imul:
		return forms{toRegister: form{wide: true, opcode: 0x0FAF}}
	case neg:
		return forms{alone: form{wide: true, opcode: 0xF7, digit: 3}}
	case inc:
		return forms{alone: form{wide: true, opcode: 0xFF}}
	case imulWide:
		return forms{alone: form{wide: true, opcode: 0xF7, digit: 5}}
	case div:
		return forms{alone: form{wide: true, opcode: 0xF7, digit: 6}}
	case idiv:
		return forms{alone: form{wide: true, opcode: 0xF7, digit: 7}}
	case shl:
		return shiftForms(4)
	case shr:
		return shiftForms(5)
	case sar:
		return shiftForms(7)
	case jmp:
		return forms{alone: form{opcode: 0xFF, digit: 4}}
	case callTo:
		return forms{alone: form{opcode: 0xFF, digit: 2}}
	case push:
		return forms{alone: form{opcode: 0xFF, digit: 6}}
	case pop:
		return forms{alone: form{opcode: 0x8F}}
	case cmpByte:
		return forms{byte: form{opcode: 0x80, digit: 7, constant: 1}}
	case movsd:
		return forms{toRegister: form{prefix: 0xF2, opcode: 0x0F10}, fromRegister: form{prefix: 0xF2, opcode: 0x0F11}}
	case movups:
		return forms{toRegister: form{opcode: 0x0F10}, fromRegister: form{opcode: 0x0F11}}
	case movq:
		return forms{toRegister: form{prefix: 0x66, wide: true, opcode: 0x0F6E}, fromRegister: form{prefix: 0x66, wide: true, opcode: 0x0F7E}}
	case movaps:
		return realForms(0, 0x0F28)
	case addsd:
		return realForms(0xF2, 0x0F58)
	case subsd:
		return realForms(0xF2, 0x0F5C)
	case mulsd:
		return realForms(0xF2, 0x0F59)
	case divsd:
		return realForms(0xF2, 0x0F5E)
	case sqrtsd:
		return realForms(0xF2, 0x0F51)
	case ucomisd:
		return realForms(0x66, 0x0F2E)
	case cmpeqsd:
		return forms{toRegister: form{prefix: 0xF2, opcode: 0x0FC2, constant: 1}} // the constant 0 chooses "equal"
	case minsd:
		return realForms(0xF2, 0x0F5D)
	case maxsd:
		return realForms(0xF2, 0x0F5F)
	case orps:
		return realForms(0, 0x0F56)
	case andps:
		return realForms(0, 0x0F54)
	case xorps:
		return realForms(0, 0x0F57)
	case cvtsi2sd:
		return forms{toRegister: form{prefix: 0xF2, wide: true, opcode: 0x0F2A}}
	case cvttsd2si:
		return forms{toRegister: form{prefix: 0xF2, wide: true, opcode: 0x0F2C}}
	default:
		return forms{}
	}
}

// The instructions that have no operands.
const (
	ret      = "\xC3"
	cqo      = "\x48\x99"     // RDX = the sign of RAX
	repStosq = "\xF3\x48\xAB" // stores RAX in RCX cells from RDI on
)

// A condition is what a jump or a conditional move asks of the flags.
type condition uint8

const (
	overflow  condition = 0x0
	below     condition = 0x2 // with no sign, as is above
	equal     condition = 0x4
	above     condition = 0x7
	negative  condition = 0x8
	unordered condition = 0xA // a real is NaN
	less      condition = 0xC
	greater   condition = 0xF
	always    condition = 0x10
)

func (c condition) not() condition { return c ^ 1 }
