package pcode

import (
	"context"
	"fmt"
	"math"
	"strconv"
	"strings"

	"pl0i/internal/ast"
	"pl0i/internal/builtin"
	"pl0i/internal/check"
	"pl0i/internal/source"
	"pl0i/internal/typed"
	"pl0i/internal/types"
	"pl0i/parser"
)

// fields reads what follows an instruction's name.
func (r *reader) fields(in *Instruction) bool {
	switch in.Op {
	case RET, REA, WRI, ITR, CHA, WLN, RLN:
		if r.remainder() == "" { // their numbers say nothing
			return true
		}
	}
	if !r.number(in, &in.L) {
		return false
	}
	switch in.Op {
	case LDS, ERR:
		return r.stringOperand(in)
	case LDR:
		word, span := r.take(nil)
		x, err := strconv.ParseFloat(word, 64)
		if in.A = int64(math.Float64bits(x)); err != nil {
			r.errorf(span, `LDR needs a real, as in "LDR 0 2.5"`)
			return false
		}
	default:
		if !r.number(in, &in.A) {
			return false
		}
	}
	switch rest := r.remainder(); {
	case in.Op == FUN:
		return r.functionOperand(in, rest)
	case rest == "":
		return true
	case in.Op == STO || in.Op == STI || in.Op == REA || in.Op == WRI || in.Op == PUT || in.Op == NOA:
		return r.typeOperand(in, rest)
	default:
		r.errorf(r.rest, "%s is too much: %v takes two numbers", source.Quote(rest), in.Op).WithHint(`a comment starts with ";"`)
		return false
	}
}

// declared returns the symbol of one right declaration, or nil. Types and
// strings are written as in the language, so its own parser reads them.
func declared(declaration string) *typed.Symbol {
	text := &source.Text{Content: declaration}
	entry, err := parser.Entry(context.Background(), text.Lines(), parser.Options{})
	if err != nil || len(entry.Errors) > 0 || len(entry.Items) != 1 {
		return nil
	}
	if constant, ok := entry.Items[0].(*ast.ConstDecl); ok {
		if _, ok := constant.Value.(*ast.Literal); !ok {
			return nil
		}
	}
	ignore := check.Globals{Scope: &typed.Scope{}, Declare: func(*typed.Symbol) error { return nil }, Use: func(*typed.Symbol) {}}
	if checked, errs := check.Entry(entry, ignore, check.Options{}); len(errs) == 0 && len(checked.Declared) == 1 {
		return checked.Declared[0]
	}
	return nil
}

func (r *reader) stringOperand(in *Instruction) bool {
	constant := declared("const c = " + r.remainder())
	if constant == nil || constant.Type != types.String {
		r.errorf(r.rest, `%v needs a string, as in "%[1]v 0 'text'"`, in.Op)
		return false
	}
	in.Operand = &Operand{Text: constant.Value.Text}
	return true
}

func (r *reader) typeOperand(in *Instruction, written string) bool {
	if r.types[written] == nil {
		name := declared("type t = " + written)
		if name == nil {
			r.errorf(r.rest, "%s is not a type", source.Quote(written)).WithHint(`a comment starts with ";"`)
			return false
		}
		r.types[written] = name.Type
	}
	in.Operand = typeOperand(r.types[written])
	return true
}

func (r *reader) functionOperand(in *Instruction, signature string) bool {
	squeeze := func(text string) string { return strings.ToLower(strings.Join(strings.Fields(text), "")) }
	name, _, _ := strings.Cut(squeeze(signature), "(")
	b := builtin.Find(name)
	if b == nil || b.Forms == nil {
		r.errorf(r.rest, `FUN needs a built-in function, as in "FUN 0 1 sqrt(real): real"`)
		return false
	}
	var forms []string
	for i := range b.Forms {
		if forms = append(forms, b.Forms[i].Signature(b.Name)); squeeze(forms[i]) == squeeze(signature) {
			in.Operand = &Operand{Text: b.Name, Form: &b.Forms[i]}
			return true
		}
	}
	r.errorf(r.rest, "%q has no such form", b.Name).WithHint("it is " + strings.Join(forms, ", or "))
	return false
}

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
	case OPR, OPF, OPS:
		if !in.knownOperation() {
			return fmt.Sprintf("%v has no operation %d", in.Op, in.A)
		}
	case LOD, LDA, SET, CAL, STO:
		if in.L < 0 {
			return fmt.Sprintf("the level of %v is %d, below 0", in.Op, in.L)
		}
	case INT:
		return within("the size", in.A, -types.MaxSize, types.MaxSize)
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
	case in.Op == OPS:
		return in.A == Add
	case in.Op == OPF:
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
