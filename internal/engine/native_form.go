package engine

import (
	"errors"
	"slices"

	"pl0i/internal/engine/native"
	"pl0i/internal/typed"
	"pl0i/internal/typed/types"
)

// This file words the machine's code as package native takes it.

var (
	errTooManyRoutines = errors.New("there are too many routines for native code")
	errTooLong         = errors.New("it is too long for native code")
	errNoTranslation   = errors.New("it has an instruction that native code lacks")
)

func (m *Machine) plan(r *routine, processor native.Processor, inlinable func(int) *native.Routine) (*native.Plan, error) {
	if len(r.code) > native.MostInstructions {
		return nil, errTooLong
	}
	form := m.nativeForm(r)
	if form == nil {
		return nil, errNoTranslation
	}
	plan, err := native.NewPlan(form, native.Program{Routine: inlinable, Unguard: m.native.unguard}, processor.Registers)
	if len(m.native.routines) > native.MostRoutines {
		return nil, errTooManyRoutines
	}
	return plan, err
}

func (m *Machine) number(r *routine) int {
	n := &m.native
	if n.routines == nil {
		n.routines = []*routine{&m.entry}
	}
	if r.native == nil {
		r.native = &nativeRoutine{}
	}
	if r.native.number == 0 && r != &m.entry {
		r.native.number, n.routines = len(n.routines), append(n.routines, r)
	}
	return r.native.number
}

// nativeForm returns nil for a routine that must stay portable.
func (m *Machine) nativeForm(r *routine) *native.Routine {
	number := m.number(r)
	if r.native.code != nil {
		return r.native.code
	}
	out := &native.Routine{
		Number: number, Code: make([]native.Instruction, len(r.code)), Start: int(r.start.pc),
		Size: r.size, FirstLocal: native.Slot(r.firstLocal), FirstTemporary: native.Slot(r.firstTemporary),
	}
	if r == &m.entry {
		out.Globals = native.Range{Low: firstScalar, High: windowSize - 1}
	} else {
		out.Spare = r.spare
		m.describe(r.symbol.Routine, out)
	}
	for pc := range r.code {
		in := &r.code[pc]
		if nativeOps[in.op].op == native.Nop && in.op != opJump {
			return nil
		}
		out.Code[pc] = m.nativeInstruction(in)
		switch {
		case in.op == opFrame && in.y > 0:
			out.Shared = append(out.Shared, native.Slot(in.y))
		case in.op == opLoad && in.y == staticLink:
			out.Code[pc].GivesLink = in.b == staticLink && r != &m.entry || pc > 0 && out.Code[pc-1].GivesLink && in.a == in.b && r.code[pc-1].a == in.b
		case out.Code[pc].Op == native.Call && r == &m.entry:
			moveArguments(out.Code[:pc+1])
		}
	}
	r.native.code = out
	return out
}

// describe notes what others may do with a routine's variables. A string is
// always shared, since a callee's collection looks for its handle.
func (m *Machine) describe(checked *typed.Routine, out *native.Routine) {
	encloses := slices.ContainsFunc(checked.Symbols, func(s *typed.Symbol) bool { return s.Routine != nil })
	if encloses {
		for slot := native.FirstParam; slot < out.FirstTemporary; slot++ {
			out.Shared = append(out.Shared, slot)
		}
	}
	for _, symbol := range checked.Symbols {
		if offset := m.layouts[checked].offsets[symbol]; offset > 0 && !encloses && symbol.Type.Kind == types.StringKind {
			out.Shared = append(out.Shared, native.Slot(offset))
		}
		out.ByReference = out.ByReference || symbol.Kind == typed.Reference && symbol.Type.Scalar()
	}
	out.Method = checked.Class != nil
}

// moveArguments takes an entry's code up to a call. The stores that copy the
// arguments to the stack become moves, as they are in a routine.
func moveArguments(code []native.Instruction) {
	call, last := &code[len(code)-1], len(code)-2
	if call.Arguments = native.FirstParam; last >= 0 && code[last].Op == native.Check {
		last--
	}
	if last < 0 || code[last].Op != native.Store {
		return
	}
	end := code[last].Offset + 1
	first := last + 1 - int(end-call.Offset) + firstParam
	if first < 0 || first > last {
		return
	}
	for i, in := range code[first : last+1] {
		if in.Op != native.Store || in.Left.Slot != native.Zero || in.Offset != call.Offset+int64(firstParam+i) {
			return
		}
	}
	call.Arguments = native.Slot(end - call.Offset)
	for i := first; i < len(code); i++ {
		if code[i].Top = native.Slot(end); i <= last {
			code[i].Op, code[i].To = native.Move, native.Slot(code[i].Offset)
		}
	}
}

// A shape says which of an instruction's fields it uses.
type shape uint8

const (
	usesA shape = 1 << iota
	usesB
	usesV
	usesI
	usesE // I, with its bounds
)

type nativeOp struct {
	op    native.Op
	shape shape
	test  native.Test
}

// A routine with an instruction that has no row here stays portable.
var nativeOps = [firstFused]nativeOp{
	opMove:         {op: native.Move, shape: usesA | usesV},
	opFrame:        {op: native.Frame, shape: usesA},
	opLoad:         {op: native.Load, shape: usesA | usesB},
	opStore:        {op: native.Store, shape: usesB | usesV},
	opLoadElement:  {op: native.LoadElement, shape: usesA | usesB | usesE},
	opStoreElement: {op: native.StoreElement, shape: usesB | usesV | usesE},
	opIndex:        {op: native.Element, shape: usesA | usesB | usesE},

	opAdd:      {op: native.Add, shape: usesA | usesB | usesV},
	opSubtract: {op: native.Subtract, shape: usesA | usesB | usesV},
	opMultiply: {op: native.Multiply, shape: usesA | usesB | usesV},
	opDivide:   {op: native.Divide, shape: usesA | usesB | usesV},
	opMod:      {op: native.Mod, shape: usesA | usesB | usesV},
	opShift:    {op: native.Divide, shape: usesA | usesB},
	opNegate:   {op: native.Negate, shape: usesA | usesB},
	opAbs:      {op: native.Abs, shape: usesA | usesB},
	opMin:      {op: native.Min, shape: usesA | usesB | usesV},
	opMax:      {op: native.Max, shape: usesA | usesB | usesV},

	opAddReal:      {op: native.AddReal, shape: usesA | usesB | usesV},
	opSubtractReal: {op: native.SubtractReal, shape: usesA | usesB | usesV},
	opMultiplyReal: {op: native.MultiplyReal, shape: usesA | usesB | usesV},
	opDivideReal:   {op: native.DivideReal, shape: usesA | usesB | usesV},
	opNegateReal:   {op: native.NegateReal, shape: usesA | usesB},
	opAbsReal:      {op: native.AbsReal, shape: usesA | usesB},
	opSqrt:         {op: native.Sqrt, shape: usesA | usesB},
	opToReal:       {op: native.ToReal, shape: usesA | usesB},
	opTrunc:        {op: native.Trunc, shape: usesA | usesB},

	opRound:   {op: native.Round, shape: usesA | usesB},
	opSqr:     {op: native.Multiply, shape: usesA | usesB},
	opSqrReal: {op: native.MultiplyReal, shape: usesA | usesB},
	opMinReal: {op: native.MinReal, shape: usesA | usesB | usesV},
	opMaxReal: {op: native.MaxReal, shape: usesA | usesB | usesV},
	opCopy:    {op: native.Copy, shape: usesB},

	opWithin:     {op: native.Within},
	opCheck:      {op: native.Check, shape: usesI},
	opLoadField:  {op: native.LoadField, shape: usesA | usesB | usesI},
	opStoreField: {op: native.StoreField, shape: usesB | usesV | usesI},
	opPin:        {op: native.Pin, shape: usesI},
	opUnpin:      {op: native.Pin, shape: usesI},
	opNew:        {op: native.New, shape: usesA},
	opDispose:    {op: native.Dispose, shape: usesI},
	opDescends:   {op: native.Descends, shape: usesA | usesB},

	opCall:        {op: native.Call, shape: usesA},
	opCallVirtual: {op: native.Call, shape: usesA | usesI},
	opCallEvent:   {op: native.Helper},
	opReturn:      {op: native.Return, shape: usesV},
	opHelper:      {op: native.Helper},
	opFail:        {op: native.Leave},
	opHalt:        {op: native.Leave},

	opJumpLess:          {native.Branch, usesB | usesV, native.Less},
	opJumpEqual:         {native.Branch, usesB | usesV, native.Equal},
	opJumpOdd:           {native.Branch, usesB, native.Odd},
	opJumpLessReal:      {native.Branch, usesB | usesV, native.LessReal},
	opJumpLessEqualReal: {native.Branch, usesB | usesV, native.LessEqualReal},
	opJumpEqualReal:     {native.Branch, usesB | usesV, native.EqualReal},
	opForUp:             {op: native.CountUp, shape: usesB | usesV},
	opForDown:           {op: native.CountDown, shape: usesB | usesV},
}

func (m *Machine) nativeInstruction(in *instruction) native.Instruction {
	out := nativeOps[in.op].fill(in)
	switch in.op {
	case opShift:
		out.Right = native.Constant(in.k + 1)
	case opSqr, opSqrReal:
		out.Right = out.Left
	case opCopy:
		out.Right, out.Bounds, out.Far = native.In(native.Slot(in.c)), native.Range{Low: in.low, High: in.low + in.k - 1}, true
	case opWithin:
		out.Index, out.Bounds = native.In(native.Slot(in.b)), native.Range{Low: in.low, High: in.k}
	case opPin:
		out.Offset = 1
	case opUnpin:
		out.Offset = -1
	case opNew, opDispose:
		out.Offset = int64(in.x)
	case opDescends:
		out.Offset = in.k
	case opCall, opCallVirtual:
		out.Offset, out.Link, out.Arguments = int64(in.x), in.k, out.Top-native.Slot(in.x)
		if out.Callee, out.Virtual = int(in.y), in.op == opCallVirtual; !out.Virtual {
			out.Callee = m.number(in.callee)
		}
		if in.b == 1 {
			out.Outer = native.OwnFrame
		} else if in.c != zero {
			out.Outer, out.Right = native.OtherFrame, native.In(native.Slot(in.c))
		}
	case opReturn:
		out.Next, out.Void = native.None, in.owner.symbol.Routine.Result == nil
	case opFail, opHalt:
		out.Next = native.None
	default:
	}
	return out
}

func (o nativeOp) fill(in *instruction) native.Instruction {
	out := native.Instruction{
		Op: o.op, Test: o.test, Offset: int64(in.y), Far: in.far,
		Top: native.Slot(in.owner.sites[in.pc].top), Next: native.None, Target: native.None,
	}
	if in.next != nil {
		out.Next = int(in.next.pc)
	}
	if in.op > opJump {
		out.Target = int(in.target.pc)
	}
	if o.shape&usesA != 0 {
		out.To = native.Slot(in.a)
	}
	if o.shape&usesB != 0 {
		out.Left = native.In(native.Slot(in.b))
	}
	if o.shape&usesV != 0 {
		if out.Right = native.In(native.Slot(in.c)); in.c == zero {
			out.Right = native.Constant(in.k)
		}
	}
	if o.shape&(usesI|usesE) != 0 {
		out.Index = native.In(native.Slot(in.i))
	}
	if o.shape&usesE != 0 {
		out.Bounds = native.Range{Low: in.low, High: in.low + int64(in.x) - 1}
	}
	return out
}
