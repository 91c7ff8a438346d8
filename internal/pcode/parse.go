package pcode

import (
	"context"
	"fmt"
	"path/filepath"
	"strings"
	"unicode"

	"pl0i/internal/text/source"
	"pl0i/internal/typed/types"
)

const (
	// Past this many errors the text is no listing, and reading stops.
	mostErrors = 1000
	// Blocks nest no deeper than this, so no more jumps can be left out.
	mostOmitted = 10_000
)

// A reader puts the instructions of a listing at their addresses.
type reader struct {
	lineReader
	*Program
	// echoed says that source lines stand between the instructions. One that is
	// taken for source by mistake leaves a gap in the addresses.
	echoed bool
	// omitted holds the addresses that were left out, innermost block last.
	// Wirth's compiler prints a block from its INT on, and so never the jump there.
	omitted []int
	// misnumbered is set by the first wrong address, from which the others follow.
	misnumbered bool
	// afterMistake says that the last line was wrong. It may have been no
	// instruction, or a block's last, so the next address is not to blame.
	afterMistake bool
}

// Parse reads a listing. With no style it is kiv if it has a RET or a JMC, and
// otherwise wirth. The error is a diag.List, unless ctx is cancelled.
func Parse(ctx context.Context, text *source.Text, style *Style) (*Program, error) {
	main := &Block{Source: text, Span: source.Span{End: len(text.Content)}}
	r := reader{lineReader: newLineReader(text), Program: &Program{Style: Wirth, Main: main}, echoed: echoesSource(text)}
	for r.nextLine() {
		switch {
		case ctx.Err() != nil:
			return nil, context.Cause(ctx)
		case len(r.errors) >= mostErrors:
			return nil, r.errors
		case !r.echoed || r.startsInstruction() || r.resemblesInstruction(len(r.Code)):
			r.line()
		}
	}
	r.checkWhole()
	if len(r.errors) > 0 {
		r.errors.Sort()
		return nil, r.errors
	}
	if style != nil {
		r.Style = *style
	} else if r.kiv {
		r.Style = KIV
	}
	r.guardEnd()
	main.End = len(r.Code)
	return r.Program, nil
}

// line reads [address] name L A [operand].
func (r *reader) line() {
	address, addressSpan := r.address()
	r.remainder()
	whole, errors := r.rest, len(r.errors)
	in := r.instruction()
	wrong := len(r.errors) > errors
	switch {
	case address < 0 || address == len(r.Code):
	case wrong || r.afterMistake:
		r.misnumbered = true
	default:
		r.moveTo(address, addressSpan, in)
	}
	r.afterMistake = wrong
	if last := len(r.omitted) - 1; last >= 0 && in.Op == INT && r.betweenBlocks() {
		r.Code[r.omitted[last]].A = int64(len(r.Code))
		r.omitted = r.omitted[:last]
	}
	r.add(in, whole, true)
}

// moveTo makes address the next one, for in.
func (r *reader) moveTo(address int, span source.Span, in Instruction) {
	switch gap := address - len(r.Code); {
	case r.misnumbered:
	case address == 0 && r.echoed: // some compilers print all the code again at the end
		r.Code, r.Sites, r.omitted = nil, nil, nil
	case gap > 0 && gap <= mostOmitted-len(r.omitted) && in.Op == INT && r.betweenBlocks():
		for range gap {
			r.omitted = append(r.omitted, len(r.Code))
			r.add(Instruction{Op: JMP}, span, false)
		}
	default:
		r.misnumbered = true
		r.errorf(span, "this is instruction %d, not %s", len(r.Code), source.Shorten(r.text.Slice(span), 20)).
			WithHint("addresses count from 0, with none left out")
	}
}

func (r *reader) betweenBlocks() bool { return len(r.Code) == 0 || !r.Code[len(r.Code)-1].goesOn() }

func (r *reader) add(in Instruction, span source.Span, written bool) {
	r.Code = append(r.Code, in)
	r.Sites = append(r.Sites, Site{Block: r.Main, Span: span, Statement: span, Begins: written})
}

func (r *reader) checkWhole() {
	switch {
	case len(r.Code) == 0:
		r.errorf(source.Span{}, "the listing has no instructions").WithHint(`an instruction reads like "LIT 0 5"`)
	case len(r.omitted) > 0 && len(r.errors) == 0:
		r.errorf(r.Sites[r.omitted[0]].Span, "instruction %d is missing", r.omitted[0]).
			WithHint("only the jump to a block's INT may be left out")
	}
	for address, in := range r.Code {
		jumps := in.Op == JMP || in.Op == JPC || in.Op == CAL
		if jumps && (in.A < 0 || in.A >= int64(len(r.Code))) && !r.misnumbered {
			r.errorf(r.Sites[address].Span, "there is no instruction %d to go to: the addresses are 0..%d", in.A, len(r.Code)-1)
		}
	}
}

// guardEnd spares the machine a check of its program counter at every step.
func (r *reader) guardEnd() {
	if last := len(r.Code) - 1; r.Code[last].goesOn() {
		fault := &Operand{Text: "the code runs past its last instruction", Hint: `end it with "RET 0 0" or "OPR 0 0"`}
		r.add(Instruction{Op: ERR, Operand: fault}, r.Sites[last].Span, false)
	}
}

// echoesSource reports whether text is as Wirth's compiler prints it: the lines
// of a program, each after the address that it had reached, and code among them.
func echoesSource(text *source.Text) bool {
	r := newLineReader(text)
	if !r.nextLine() || !strings.HasPrefix(r.remainder(), "0") || r.startsInstruction() {
		return false
	}
	hasCode, hasFinalDot := false, false
	for more := true; more; more = r.nextLine() {
		hasCode = hasCode || r.startsInstruction()
		hasFinalDot = hasFinalDot || strings.HasSuffix(strings.TrimRightFunc(r.text.Content[r.rest.Start:r.next], unicode.IsSpace), ".")
	}
	return hasCode && hasFinalDot
}

// IsListing reports whether text is meant as a listing: its name ends in
// ".pcode", or it starts like one.
func IsListing(text *source.Text) bool {
	if strings.EqualFold(filepath.Ext(text.Name), ".pcode") {
		return true
	}
	r := newLineReader(text)
	return r.nextLine() && r.startsInstruction() || echoesSource(text)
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
