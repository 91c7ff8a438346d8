package engine

// An instruction names up to three registers and carries its constants.
// Registers are 16 bits wide, so an index into a window needs no bounds check.
type instruction struct {
	op      opcode
	a, b, c register
	x, y    int32
	k       int64
}

type (
	opcode   uint8
	register = uint16
)

const (
	opMove opcode = iota
	opConst
	opFrame

	opLoadGlobal
	opLoad
	opLoadElement
	opLoadElementAt
	opStoreGlobal
	opStore
	opStoreElement
	opStoreElementAt
	opScale
	opIndex

	opAdd
	opSubtract
	opMultiply
	opDivide
	opMod
	opNegate
	opAddConst
	opMultiplyConst
	opDivideConst
	opModConst
	opDivideShift

	opAddReal
	opSubtractReal
	opMultiplyReal
	opDivideReal
	opNegateReal
	opToReal
	opAddRealConst
	opMultiplyRealConst

	opCall
	opReturn
	opNative
	opHalt

	// The rest may jump to x.
	opJump
	opJumpEqual
	opJumpNotEqual
	opJumpLess
	opJumpLessEqual
	opJumpEqualConst
	opJumpNotEqualConst
	opJumpLessEqualConst
	opJumpGreaterEqualConst
	opJumpOdd
	opJumpEven
	opJumpEqualReal
	opJumpLessReal
	opJumpLessEqualReal
	opForUp
	opForDown
	opcodeCount
)

func (op opcode) jumps() bool { return op >= opJump }

// meanings says what each instruction does, and is the disassembler's text.
// A, B and C are registers, X, Y and K constants, and F is K as a real. An
// index "B-K<X" is checked: B minus the lower bound K must be below the length X.
var meanings = [opcodeCount]string{
	opMove:  "A = B",
	opConst: "A = K",
	opFrame: "A = frame + Y",

	opLoadGlobal:     "A = [Y]",
	opLoad:           "A = [B + Y]",
	opLoadElement:    "A = [Y + B-K<X]",
	opLoadElementAt:  "A = [C + Y + B-K<X]",
	opStoreGlobal:    "[Y] = A",
	opStore:          "[B + Y] = A",
	opStoreElement:   "[Y + B-K<X] = A",
	opStoreElementAt: "[C + Y + B-K<X] = A",
	opScale:          "A = (B-K<X) * Y",
	opIndex:          "A = C + (B-K<X) * Y",

	opAdd:           "A = B + C",
	opSubtract:      "A = B - C",
	opMultiply:      "A = B * C",
	opDivide:        "A = B / C",
	opMod:           "A = B mod C",
	opNegate:        "A = -B",
	opAddConst:      "A = B + K",
	opMultiplyConst: "A = B * K",
	opDivideConst:   "A = B / K",
	opModConst:      "A = B mod K",
	opDivideShift:   "A = B / 2^X",

	opAddReal:           "A = B +. C",
	opSubtractReal:      "A = B -. C",
	opMultiplyReal:      "A = B *. C",
	opDivideReal:        "A = B /. C",
	opNegateReal:        "A = -. B",
	opToReal:            "A = toreal B",
	opAddRealConst:      "A = B +. F",
	opMultiplyRealConst: "A = B *. F",

	opCall:   "A = call routine Y, frame + X",
	opReturn: "return A",
	opNative: "native",
	opHalt:   "halt",

	opJump:                  "goto X",
	opJumpEqual:             "if A = B goto X",
	opJumpNotEqual:          "if A <> B goto X",
	opJumpLess:              "if A < B goto X",
	opJumpLessEqual:         "if A <= B goto X",
	opJumpEqualConst:        "if A = K goto X",
	opJumpNotEqualConst:     "if A <> K goto X",
	opJumpLessEqualConst:    "if A <= K goto X",
	opJumpGreaterEqualConst: "if A >= K goto X",
	opJumpOdd:               "if odd A goto X",
	opJumpEven:              "if even A goto X",
	opJumpEqualReal:         "if (A =. B) = Y goto X",
	opJumpLessReal:          "if (A <. B) = Y goto X",
	opJumpLessEqualReal:     "if (A <=. B) = Y goto X",
	opForUp:                 "if A++ < B goto X",
	opForDown:               "if A-- > B goto X",
}
