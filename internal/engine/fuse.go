package engine

// A fused opcode runs two or three instructions with one dispatch. They stay in
// the code as they were, so a jump can land on any of them and an error knows
// its own place. Each comment gives source that makes the sequence.
const (
	opAddJumpLess              = firstFused + iota // i := i + 1, and the test of a loop
	opAddJumpEqual                                 // n := n - 1, and "while n # 0"
	opAddForUp                                     // a sum at the end of a "for"
	opAddAdd                                       // a + b + c, or two counters
	opAddStore                                     // g := a + b, for a variable of an outer block
	opAddLoadElement                               // a[i + j]
	opAddCall                                      // f(n - 1)
	opAddReturn                                    // return a + b
	opSubtractJumpLess                             // a := a - b; if a < b
	opSubtractJumpEqual                            // a := a - b, and "while a # b"
	opMultiplyJumpLess                             // d * d <= n
	opMultiplyJumpEqual                            // q * d = n
	opShiftJumpLess                                // n := n / 2, and "while n > 0"
	opSubtractAdd                                  // a - b + c
	opMoveMove                                     // two arguments, or two simple assignments
	opMoveCall                                     // f(x)
	opLoadLoad                                     // two variables of outer blocks, or two fields
	opLoadAdd                                      // g + 1
	opLoadAddStore                                 // g := g + 1
	opLoadJumpLess                                 // if g < n
	opLoadElementLoadElement                       // a[i] + b[i]
	opLoadElementJumpLess                          // a[i] < pivot
	opLoadElementJumpEqual                         // a[i] = x, or "if seen[i]"
	opIndexIndex                                   // a[i, j], to be stored into
	opStoreElementAdd                              // a[i] := x; i := i + 1
	opStoreElementAddJumpLess                      // the same, at the end of a loop
	opStoreElementForUp                            // for i := 1 to n do a[i] := x
	opAddRealJumpLessEqualReal                     // x + y <= limit
	opCheckCall                                    // o.m
	opCheckCallVirtual                             // the same, for a virtual method
	opLoadFieldJumpEqual                           // p^.next = nil
	opLoadFieldJumpLess                            // p^.key < k
	opLoadFieldLoadField                           // p^.next^.v, or two fields
	opLoadFieldAdd                                 // x + p^.v
	opLoadFieldCall                                // f(p^.left)
	opLoadLoadField                                // p^.v, for a var parameter or a global p
	opPinAdd                                       // insert(p^.left)
	opUnpinReturn                                  // the same, at the end of a routine
	opAddStoreField                                // p^.n := p^.n + 1
	opStoreFieldStoreField                         // two fields of a new block

	// These hand the first result straight to the second instruction, as its B.

	opMultiplyAdd              // a * b + c
	opDivideMultiply           // n / d * d, which is classic PL/0's way to a remainder
	opIndexLoad                // a[i].field
	opIndexLoadElement         // a[i, j]
	opMultiplyRealAddReal      // x * y + z
	opMultiplyRealMultiplyReal // x * y * z
	opSubtractRealAddReal      // x - y + z
	opcodeCount

	firstChained = opMultiplyAdd
)

// fusions gives the opcode that runs an instruction and the one after it.
var fusions = [firstFused][opcodeCount]opcode{
	opAdd: {
		opJumpLess: opAddJumpLess, opJumpEqual: opAddJumpEqual, opForUp: opAddForUp,
		opAdd: opAddAdd, opStore: opAddStore, opLoadElement: opAddLoadElement,
		opStoreField: opAddStoreField, opCall: opAddCall, opReturn: opAddReturn,
	},
	opSubtract: {opJumpLess: opSubtractJumpLess, opJumpEqual: opSubtractJumpEqual, opAdd: opSubtractAdd},
	opMultiply: {opJumpLess: opMultiplyJumpLess, opJumpEqual: opMultiplyJumpEqual, opAdd: opMultiplyAdd},
	opPin:      {opAdd: opPinAdd},
	opUnpin:    {opReturn: opUnpinReturn},
	opCheck:    {opCall: opCheckCall, opCallVirtual: opCheckCallVirtual},
	opLoadField: {
		opJumpEqual: opLoadFieldJumpEqual, opJumpLess: opLoadFieldJumpLess, opLoadField: opLoadFieldLoadField,
		opAdd: opLoadFieldAdd, opCall: opLoadFieldCall,
	},
	opStoreField: {opStoreField: opStoreFieldStoreField},
	opShift:      {opJumpLess: opShiftJumpLess},
	opMove:       {opMove: opMoveMove, opCall: opMoveCall},
	opLoad: {
		opLoadField: opLoadLoadField, opLoad: opLoadLoad, opAdd: opLoadAdd, opAddStore: opLoadAddStore, opJumpLess: opLoadJumpLess,
	},
	opLoadElement: {
		opLoadElement: opLoadElementLoadElement, opJumpLess: opLoadElementJumpLess, opJumpEqual: opLoadElementJumpEqual,
	},
	opIndex:        {opIndex: opIndexIndex, opLoad: opIndexLoad, opLoadElement: opIndexLoadElement},
	opStoreElement: {opAdd: opStoreElementAdd, opAddJumpLess: opStoreElementAddJumpLess, opForUp: opStoreElementForUp},
	opAddReal:      {opJumpLessEqualReal: opAddRealJumpLessEqualReal},
	opDivide:       {opMultiply: opDivideMultiply},
	opMultiplyReal: {opAddReal: opMultiplyRealAddReal, opMultiplyReal: opMultiplyRealMultiplyReal},
	opSubtractReal: {opAddReal: opSubtractRealAddReal},
}

// fuse gives in the dispatch that runs the most of what follows it.
func (in *instruction) fuse() {
	second := in.next
	if second == nil {
		return
	}
	switch triple, pair := fusions[in.op][second.dispatch], fusions[in.op][second.op]; {
	case second.dispatch != second.op && triple != 0:
		in.dispatch, in.after, in.target = triple, second.after, second.target
	case pair != 0 && (pair < firstChained || second.b == in.a):
		in.dispatch, in.after, in.target = pair, second.next, second.target
	}
}
