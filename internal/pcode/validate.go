package pcode

import (
	"fmt"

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
	case IDX:
		if in.L > in.A {
			return fmt.Sprintf("the bounds of IDX, %d..%d, hold no index", in.L, in.A)
		}
	case LDI, DUP, POP, RTV:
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
