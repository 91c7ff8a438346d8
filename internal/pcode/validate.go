package pcode

import (
	"cmp"
	"fmt"

	"pl0i/internal/text/source"
	"pl0i/internal/typed/types"
)

// problem says why in can never run, if that is so. The machine relies on
// these checks, and makes only those that depend on its state.
func (in *Instruction) problem() string {
	within := func(what string, n, low, high int64) string {
		switch {
		case low <= n && n <= high:
			return ""
		case low == high:
			return fmt.Sprintf("%s of %v must be %d here, not %d", what, in.Op, low, n)
		}
		return fmt.Sprintf("%s of %v is %d, outside %d..%d", what, in.Op, n, low, high)
	}
	switch in.Op {
	case OPR, FOP, SOP:
		if !in.knownOperation() {
			return fmt.Sprintf("%v has no operation %d", in.Op, in.A)
		}
	case LOD, ADR, SET, CAL, STO, RED:
		if in.L < 0 {
			return fmt.Sprintf("the level of %v is %d, below 0", in.Op, in.L)
		}
	case INT:
		return within("the size", in.A, -types.MaxSize, types.MaxSize)
	case IDX, RNG:
		if in.L > in.A {
			return fmt.Sprintf("the bounds of %v, %d..%d, hold no index", in.Op, in.L, in.A)
		}
		if !in.Type().Ordinal() {
			return fmt.Sprintf("%v takes an integer, a boolean or an enumeration", in.Op)
		}
	case ACT, PST:
		return cmp.Or(within("the count", in.L, 0, types.MaxSize), within("the argument", in.A, 0, types.MaxSize), in.objectProblem())
	case NEW:
		return cmp.Or(in.objectProblem(), within("the count", in.L, 0, types.MaxSize))
	case TAG:
		return cmp.Or(within("the count", in.A, 1, 1), in.objectProblem())
	case CLS:
		return cmp.Or(within("the operation", in.A, Is, ClassName), in.objectProblem())
	case EVT:
		return within("the operation", in.A, RunEvents, EndEntry)
	case LDI, DUP, POP, RTV, CHK, CLV:
		return within("the count", in.A, 0, types.MaxSize)
	case SEL:
		if in.A < 1 || in.A > in.L || in.L > types.MaxSize {
			return fmt.Sprintf("SEL cannot keep %d of %d cells", in.A, in.L)
		}
	case STI:
		size := int64(in.Type().Size)
		return within("the count", in.A, size, size)
	case FUN:
		count := int64(len(in.Operand.Form.Params))
		return within("the count", in.A, count, count)
	case PUT:
		return within("the count", in.A, 0, formatsOf(in.Type()))
	}
	if (in.Op == STO || in.Op == REA) && !in.Type().Scalar() {
		return fmt.Sprintf("%v takes one cell, so not an array or a record", in.Op)
	}
	if in.Op == REA && in.Type().Kind == types.PointerKind {
		return "REA cannot read a pointer"
	}
	return ""
}

// objectProblem is problem for the operands that pointers, variants and events need.
func (in *Instruction) objectProblem() string {
	switch t := in.Type(); {
	case in.Op == NEW && (t.Referent == nil || t.Referent.Type == nil):
		return `NEW needs a pointer type or a class, as in "NEW 0 1 ^integer"`
	case in.Op == NEW && in.A != int64(t.Referent.Type.Size):
		return fmt.Sprintf("the size of NEW must be %d here, not %d", t.Referent.Type.Size, in.A)
	case in.Op == TAG && in.Operand.Field.Selects == nil:
		return fmt.Sprintf("%s is no tag", source.Quote(in.Operand.Field.Name))
	case in.Op == CLS && in.A != ClassName && !t.IsClass():
		return `CLS needs a class, as in "CLS 0 0 TObject"`
	case in.Op == PST && in.Operand.Dispatch != Procedure && in.L == 0:
		return "a method needs a cell for its object"
	}
	return ""
}

func (in *Instruction) knownOperation() bool {
	switch {
	case Equal <= in.A && in.A <= LessEqual:
		return true
	case in.Op == SOP:
		return in.A == Add
	case in.Op == FOP:
		return Negate <= in.A && in.A <= Divide
	}
	return Return <= in.A && in.A <= Read
}

// formatsOf returns how many of width and decimals a value of t may have.
func formatsOf(t *types.Type) int64 {
	switch {
	case t == types.Real:
		return 2
	case t.Scalar():
		return 1
	}
	return 0
}
