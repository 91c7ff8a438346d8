package engine

// An instruction names its registers and carries its constants. Registers are
// 16 bits wide, so an index into a window needs no bounds check.
//
// Register 0 is always zero, and that halves the table: a global is a cell at
// an offset from register 0, and a right operand is the register c or the
// constant k, whichever is not zero.
type instruction struct {
	op opcode
	// dispatch is op, or a fused opcode that runs the next instruction too.
	dispatch   opcode
	negated    bool // a test whose label is for when it fails
	a, b, c, i register
	x, y       int32
	k          int64
	low        int64
	// A test that holds goes to target. All else goes on to next, or to after,
	// which differs by skipping the second of a fused pair.
	after, target, next *instruction
	slot, pc            int32 // where it stands
}

type (
	opcode   uint8
	register = uint16
)

// A value is a right operand.
type value struct {
	register register
	constant int64
}

func (in instruction) with(right value) instruction {
	in.c, in.k = right.register, right.constant
	return in
}

const (
	opMove opcode = iota
	opFrame
	opLoad
	opStore
	opLoadElement
	opStoreElement
	opIndex

	opAdd
	opSubtract
	opMultiply
	opDivide
	opMod
	opShift
	opNegate

	opAddReal
	opSubtractReal
	opMultiplyReal
	opDivideReal
	opNegateReal
	opToReal

	opCall
	opReturn
	opNative
	opHalt

	opJump
	opJumpLess
	opJumpEqual
	opJumpOdd
	opJumpLessReal
	opJumpLessEqualReal
	opJumpEqualReal
	opForUp
	opForDown
	firstFused
)

func (op opcode) jumps() bool { return op >= opJump }

// meanings says what each instruction does, and is the disassembler's text. A,
// B and I are registers, X and Y constants, and V is the right operand (F as a
// real). E is the index I less the array's lower bound; it must be below X.
var meanings = [firstFused]string{
	opMove:         "A = V",
	opFrame:        "A = frame + Y",
	opLoad:         "A = [B + Y]",
	opStore:        "[B + Y] = V",
	opLoadElement:  "A = [B + Y + E]",
	opStoreElement: "[B + Y + E] = V",
	opIndex:        "A = B + E * Y",

	opAdd:      "A = B + V",
	opSubtract: "A = B - V",
	opMultiply: "A = B * V",
	opDivide:   "A = B / V",
	opMod:      "A = B mod V",
	opShift:    "A = B / 2^X",
	opNegate:   "A = -B",

	opAddReal:      "A = B +. F",
	opSubtractReal: "A = B -. F",
	opMultiplyReal: "A = B *. F",
	opDivideReal:   "A = B /. F",
	opNegateReal:   "A = -. B",
	opToReal:       "A = toreal B",

	opCall:   "A = call routine Y at frame + X",
	opReturn: "return V",
	opNative: "native",
	opHalt:   "halt",

	opJump:              "poll",
	opJumpLess:          "test B < V",
	opJumpEqual:         "test B = V",
	opJumpOdd:           "test odd B",
	opJumpLessReal:      "test B <. F",
	opJumpLessEqualReal: "test B <=. F",
	opJumpEqualReal:     "test B =. F",
	opForUp:             "test B++ < V",
	opForDown:           "test B-- > V",
}
