package engine

const (
	_ = firstFused + iota - 1
	opAddJumpLess
	opAddJumpEqual
	opSubtractJumpLess
	opMultiplyJumpLess
	opLoadJumpLess
	opLoadElementJumpLess
	opLoadElementJumpEqual
	opLoadAdd
	opLoadLoad
	opAddStore
	opAddAdd
	opMultiplyAdd
	opAddLoadElement
	opIndexLoad
	opIndexLoadElement
	opStoreElementAdd
	opStoreElementForUp
	opMultiplyRealAddReal
	opMultiplyRealMultiplyReal
)

func fused(first, second opcode) opcode {
	switch [2]opcode{first, second} {
	case [2]opcode{opAdd, opJumpLess}:
		return opAddJumpLess
	case [2]opcode{opAdd, opJumpEqual}:
		return opAddJumpEqual
	case [2]opcode{opSubtract, opJumpLess}:
		return opSubtractJumpLess
	case [2]opcode{opMultiply, opJumpLess}:
		return opMultiplyJumpLess
	case [2]opcode{opLoad, opJumpLess}:
		return opLoadJumpLess
	case [2]opcode{opLoadElement, opJumpLess}:
		return opLoadElementJumpLess
	case [2]opcode{opLoadElement, opJumpEqual}:
		return opLoadElementJumpEqual
	case [2]opcode{opLoad, opAdd}:
		return opLoadAdd
	case [2]opcode{opLoad, opLoad}:
		return opLoadLoad
	case [2]opcode{opAdd, opStore}:
		return opAddStore
	case [2]opcode{opAdd, opAdd}:
		return opAddAdd
	case [2]opcode{opMultiply, opAdd}:
		return opMultiplyAdd
	case [2]opcode{opAdd, opLoadElement}:
		return opAddLoadElement
	case [2]opcode{opIndex, opLoad}:
		return opIndexLoad
	case [2]opcode{opIndex, opLoadElement}:
		return opIndexLoadElement
	case [2]opcode{opStoreElement, opAdd}:
		return opStoreElementAdd
	case [2]opcode{opStoreElement, opForUp}:
		return opStoreElementForUp
	case [2]opcode{opMultiplyReal, opAddReal}:
		return opMultiplyRealAddReal
	case [2]opcode{opMultiplyReal, opMultiplyReal}:
		return opMultiplyRealMultiplyReal
	}
	return first
}
