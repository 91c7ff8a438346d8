package engine

import (
	"fmt"
	"strings"
)

// An instruction names its registers and carries its constants. Registers are
// 16 bits wide, so an index into a window needs no bounds check.
//
// Register 0 is always zero, and that halves the table: a global is a cell at
// an offset from register 0, and a right operand is the register c or the
// constant k, whichever is not zero.
type instruction struct {
	op         opcode
	dispatch   opcode // op, or a fused opcode that runs more than this instruction
	negated    bool   // a test whose label is for when it fails
	far        bool   // a load or store whose B may be an address on the heap
	a, b, c, i register
	x, y       int32
	pc         int32
	k          int64
	low        int64
	// A test that holds goes to target. All else goes on to next, or to after,
	// which differs by skipping the instructions that are fused with this one.
	after, target, next *instruction
	owner, callee       *routine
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
	opAbs
	opMin
	opMax

	opAddReal
	opSubtractReal
	opMultiplyReal
	opDivideReal
	opNegateReal
	opAbsReal
	opSqrt
	opToReal
	opTrunc

	// These are helpers to the loop. They have names so that native code can do them itself.
	opSqr
	opSqrReal
	opRound
	opMinReal
	opMaxReal
	opCopy

	opWithin
	opCheck
	opLoadField
	opStoreField
	opPin
	opUnpin
	opNew
	opDispose
	opDescends

	opCall
	opCallVirtual
	opCallEvent
	opReturn
	opHelper
	opFail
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

func (op opcode) calls() bool { return opCall <= op && op <= opCallEvent }
func (op opcode) jumps() bool { return op >= opJump }

// meanings says what each instruction does, and is the disassembler's text. A,
// B, C and I are registers, X and Y constants, and V is the right operand (F as a
// real). E is the index I less the array's lower bound; it must be below X.
// L and K are the constants low and k. "I^" is a block, which must be live.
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
	opAbs:      "A = abs B",
	opMin:      "A = min B V",
	opMax:      "A = max B V",

	opAddReal:      "A = B +. F",
	opSubtractReal: "A = B -. F",
	opMultiplyReal: "A = B *. F",
	opDivideReal:   "A = B /. F",
	opNegateReal:   "A = -. B",
	opAbsReal:      "A = abs. B",
	opSqrt:         "A = sqrt B",
	opToReal:       "A = toreal B",
	opTrunc:        "A = trunc B",

	opSqr:     "A = sqr B",
	opSqrReal: "A = sqr. B",
	opRound:   "A = round B",
	opMinReal: "A = min. B F",
	opMaxReal: "A = max. B F",
	opCopy:    "copy K cells from [C + L] to [B + Y]",

	opWithin:     "check L <= B <= K",
	opCheck:      "check I^",
	opLoadField:  "A = [B + Y] in I^",
	opStoreField: "[B + Y] in I^ = V",
	opPin:        "pin I^",
	opUnpin:      "unpin I^",
	opNew:        "A = new by site X",
	opDispose:    "dispose I^ by site X",
	opDescends:   "A = class B has K at depth X",

	opCall:        "A = call at frame + X",
	opCallVirtual: "A = call slot Y of I^ at frame + X",
	opCallEvent:   "call the event's handler at frame + X",
	opReturn:      "return V",
	opHelper:      "helper",
	opFail:        "fail",
	opHalt:        "halt",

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

func (in *instruction) String() string {
	right, rightReal := fmt.Sprint(in.k), fmt.Sprint(toFloat(in.k))
	if in.c != zero {
		right, rightReal = fmt.Sprint("r", in.c), fmt.Sprint("r", in.c)
	}
	text := strings.NewReplacer(
		"A", fmt.Sprint("r", in.a), "B", fmt.Sprint("r", in.b), "V", right, "F", rightReal,
		"C", fmt.Sprint("r", in.c), "I", fmt.Sprint("r", in.i), "L", fmt.Sprint(in.low), "K", fmt.Sprint(in.k),
		"X", fmt.Sprint(in.x), "Y", fmt.Sprint(in.y), "E", fmt.Sprintf("(r%d - %d < %d)", in.i, in.low, in.x),
	).Replace(meanings[in.op])
	switch {
	case in.op > opJump:
		return fmt.Sprintf("%s ? %d : %d", text, in.target.pc, in.next.pc)
	case in.next != nil && in.next.pc != in.pc+1:
		return fmt.Sprintf("%s, then %d", text, in.next.pc)
	}
	return text
}

// String lists the routine's code beside its source. A "+" marks an
// instruction that is fused with the next.
func (r *routine) String() string {
	var out strings.Builder
	for pc := range r.code {
		in, mark := &r.code[pc], ' '
		if in.dispatch != in.op {
			mark = '+'
		}
		fmt.Fprintf(&out, "%2d %c %-36s ; %s\n", pc, mark, in, r.source.Excerpt(r.sites[pc].span(), 24))
	}
	return out.String()
}
