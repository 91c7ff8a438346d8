package pcode

import (
	"context"
	"path/filepath"
	"strconv"
	"strings"
	"unicode"

	"pl0i/internal/text/source"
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
	vmtLines     []source.Span
}

// Parse reads a listing. With no style it is kiv if it has a RET or a JMC, and
// otherwise wirth. The error is a diag.List, unless ctx is cancelled.
func Parse(ctx context.Context, text *source.Text, style *Style) (*Program, error) {
	main := &Block{Source: text, Span: source.Span{End: len(text.Content)}}
	r := reader{lineReader: newLineReader(text), Program: &Program{Style: Wirth, Main: main, OpenIf: -1}, echoed: echoesSource(text)}
	r.readTypes()
	for r.nextLine() {
		switch {
		case ctx.Err() != nil:
			return nil, context.Cause(ctx)
		case len(r.errors) >= mostErrors:
			return nil, r.errors
		case !r.echoed && r.takesWord(typeWord):
		case !r.echoed && r.takesWord(vmtWord):
			r.vmt()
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
		if in.jumps() {
			r.checkTarget(in.A, r.Sites[address].Span)
		}
	}
	for i, vmt := range r.VMTs {
		for _, address := range vmt.Slots {
			if !r.checkTarget(int64(address), r.vmtLines[i]) {
				break
			}
		}
	}
}

func (r *reader) checkTarget(address int64, span source.Span) (exists bool) {
	exists = 0 <= address && address < int64(len(r.Code))
	if !exists && !r.misnumbered {
		r.errorf(span, "there is no instruction %d to go to: the addresses are 0..%d", address, len(r.Code)-1)
	}
	return exists
}

// vmt reads the rest of: VMT class address ….
func (r *reader) vmt() {
	whole := r.rest
	name, span := r.field()
	vmt := VMT{Class: r.types.named[name]}
	if vmt.Class == nil || !vmt.Class.IsClass() {
		r.errorf(span, "%s is no class", source.Quote(name)).WithHint(`a class is declared as in "TYP TBox = class(TObject) w: integer end"`)
		return
	}
	for r.remainder() != "" {
		word, span := r.field()
		address, err := strconv.Atoi(word)
		if err != nil {
			r.errorf(span, "%s is not the address of an instruction", source.Quote(word))
			return
		}
		vmt.Slots = append(vmt.Slots, address)
	}
	r.VMTs, r.vmtLines = append(r.VMTs, vmt), append(r.vmtLines, whole)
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
