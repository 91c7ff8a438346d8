package pcode

import (
	"cmp"
	"context"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"pl0i/internal/ast"
	"pl0i/internal/check"
	"pl0i/internal/text/diag"
	"pl0i/internal/text/source"
	"pl0i/internal/text/spell"
	"pl0i/internal/typed"
	"pl0i/internal/typed/builtin"
	"pl0i/internal/typed/types"
	"pl0i/parser"
)

const commentHint = `a comment starts with ";"`

// isSeparator reports whether c may stand between the fields of an instruction, and around them.
func isSeparator(c rune) bool {
	return unicode.IsSpace(c) || strings.ContainsRune(",:|()[]│┃║", c)
}

// A lineReader takes the lines of a listing apart, a field at a time.
type lineReader struct {
	text   *source.Text
	next   int         // the offset of the next line
	rest   source.Span // what is left of this one, without its comment
	errors diag.List
	kiv    bool                   // it has seen an instruction that only that style has
	types  map[string]*types.Type // by how they are written

	titles []string // the lines that stand above the code
	begun  bool     // it has passed them
}

func newLineReader(text *source.Text) lineReader {
	return lineReader{text: text, types: map[string]*types.Type{}}
}

// nextLine goes to the next line that is not blank, a comment, a rule or a title, if there is one.
func (r *lineReader) nextLine() bool {
	for r.next < len(r.text.Content) {
		line, _, _ := strings.Cut(r.text.Content[r.next:], "\n")
		r.rest = source.Span{Start: r.next, End: r.next + len(strings.TrimRightFunc(withoutComment(line), unicode.IsSpace))}
		r.next = min(r.next+len(line)+1, len(r.text.Content))
		if written := r.text.Slice(r.rest); r.remainder() != "" && !r.isDecoration(written) {
			r.begun = true
			return true
		}
	}
	return false
}

// withoutComment cuts line at the first ";", "#", "&" or "//" that is neither
// in a string nor between the fields of a record.
func withoutComment(line string) string {
	var quote byte
	records := 0
	for i := 0; i < len(line); i++ {
		switch c, rest := line[i], line[i:]; {
		case quote == '"' && c == '\\':
			i++
		case quote != 0:
			if c == quote {
				quote = 0
			}
		case c == '\'' || c == '"':
			quote = c
		case strings.HasPrefix(rest, " record "):
			records++
		case strings.HasPrefix(rest, " end "), strings.HasPrefix(rest, " end;"), strings.HasPrefix(rest, " end\t"):
			records--
		case c == ';' && records <= 0, c == '#', c == '&', strings.HasPrefix(rest, "//"):
			return line[:i]
		}
	}
	return line
}

func (r *lineReader) errorf(span source.Span, format string, args ...any) *diag.Diagnostic {
	d := diag.Errorf(diag.Syntax, r.text, span, format, args...)
	r.errors = append(r.errors, d)
	return d
}

// remainder skips separators, and returns what is left of the line.
func (r *lineReader) remainder() string {
	left := strings.TrimLeftFunc(r.text.Slice(r.rest), isSeparator)
	r.rest.Start = r.rest.End - len(left)
	return left
}

// take returns the next run of characters that belong together.
func (r *lineReader) take(belongs func(rune) bool) (string, source.Span) {
	left := r.remainder()
	span := source.Span{Start: r.rest.Start, End: r.rest.End - len(strings.TrimLeftFunc(left, belongs))}
	r.rest.Start = span.End
	return r.text.Slice(span), span
}

func inField(c rune) bool { return !isSeparator(c) }

func (r *lineReader) field() (string, source.Span) { return r.take(inField) }

// name takes a word that a number may touch, as in "2INT0".
func (r *lineReader) name() (string, source.Span) {
	return r.take(func(c rune) bool { return inField(c) && !unicode.IsDigit(c) })
}

// address takes the number that starts the line, and gives -1 if there is none.
func (r *lineReader) address() (int, source.Span) {
	digits, span := r.take(func(c rune) bool { return '0' <= c && c <= '9' })
	if digits == "" {
		return -1, span
	}
	if strings.HasPrefix(r.text.Slice(r.rest), ".") {
		r.rest.Start++
	}
	address, err := strconv.Atoi(digits)
	if err != nil {
		return math.MaxInt, span
	}
	return address, span
}

// startsInstruction reports whether the line has an instruction's name and two
// numbers. It takes nothing from the line.
func (r *lineReader) startsInstruction() bool {
	ahead := *r
	ahead.address()
	word, _ := ahead.name()
	_, known := opNamed(strings.ToUpper(word))
	return known && ahead.takesNumber() && ahead.takesNumber()
}

// resemblesInstruction reports whether the line is the given address, a word of
// three letters and two numbers, as no line of a program is.
func (r *lineReader) resemblesInstruction(address int) bool {
	ahead := *r
	written, _ := ahead.address()
	word, _ := ahead.name()
	return written == address && len(word) == 3 && !strings.ContainsFunc(word, isNoLetter) &&
		ahead.takesNumber() && ahead.takesNumber() && ahead.remainder() == ""
}

func (r *lineReader) takesNumber() bool {
	field, _ := r.field()
	_, err := strconv.ParseInt(field, 10, 64)
	return err == nil
}

// instruction reads name L A [operand]. A wrong one keeps its place, so that
// the addresses after it are right.
func (r *lineReader) instruction() Instruction {
	whole := r.rest
	var in Instruction
	if !r.function(&in) || !r.fields(&in) {
		return Instruction{}
	}
	if problem := in.problem(); problem != "" {
		r.errorf(whole, "%s", problem)
		return Instruction{}
	}
	if in.Op == RED && in.L == 0 && in.A == 0 { // no variable lives there, and so it pushes
		in.Op = REA
	}
	return in
}

func (r *lineReader) function(in *Instruction) (known bool) {
	word, span := r.name()
	name := strings.ToUpper(word)
	r.kiv = r.kiv || name == "RET" || name == "JMC"
	in.Op, known = opNamed(name)
	switch {
	case name == "":
		r.errorf(span, "the name of an instruction is missing").WithHint(`an instruction reads like "LIT 0 5"`)
	case !known:
		hint := spell.Hint(spell.Nearest(name, slices.Values(mnemonics[:])))
		r.errorf(span, "there is no instruction %s", source.Quote(word)).WithHint(cmp.Or(hint, commentHint))
	}
	return known
}

// fields reads what follows an instruction's name.
func (r *lineReader) fields(in *Instruction) bool {
	switch in.Op {
	case RET, REA, WRI, FLT, CHA, WLN, RLN:
		if r.remainder() == "" { // their numbers say nothing
			return true
		}
	}
	if !r.number(in.Op, &in.L) {
		return false
	}
	switch {
	case in.Op == LDS || in.Op == ERR:
		return r.stringOperand(in)
	case in.Op == LDR && !r.realOperand(in), in.Op != LDR && !r.number(in.Op, &in.A):
		return false
	}
	switch rest := r.remainder(); {
	case in.Op == FUN:
		return r.functionOperand(in, rest)
	case rest == "":
		return true
	case slices.Contains([]Op{STO, STI, REA, WRI, PUT, NOA}, in.Op):
		return r.typeOperand(in, rest)
	default:
		r.errorf(r.rest, "%s is too much: %v takes two numbers", source.Quote(rest), in.Op).WithHint(commentHint)
		return false
	}
}

func (r *lineReader) number(op Op, into *int64) bool {
	word, span := r.field()
	n, err := strconv.ParseInt(word, 10, 64)
	switch {
	case word == "":
		r.errorf(span, "%v needs two numbers", op).WithHint(`a level and an argument, as in "LIT 0 5" or "LOD 1 3"`)
	case err != nil:
		r.errorf(span, "%s is not a whole number of 64 bits", source.Quote(word))
	}
	*into = n
	return err == nil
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
		if _, literal := constant.Value.(*ast.Literal); !literal {
			return nil
		}
	}
	checked, errs := check.Entry(entry, check.Globals{
		Scope:   &typed.Scope{},
		Declare: func(*typed.Symbol) error { return nil },
		Use:     func(*typed.Symbol) {},
	}, check.Options{})
	if len(errs) > 0 || len(checked.Declared) != 1 {
		return nil
	}
	return checked.Declared[0]
}

func (r *lineReader) realOperand(in *Instruction) bool {
	word, span := r.field()
	x, err := strconv.ParseFloat(word, 64)
	if err != nil {
		r.errorf(span, `LDR needs a real, as in "LDR 0 2.5"`)
		return false
	}
	in.A = int64(math.Float64bits(x))
	return true
}

func (r *lineReader) stringOperand(in *Instruction) bool {
	constant := declared("const c = " + r.remainder())
	if constant == nil || constant.Type != types.String {
		r.errorf(r.rest, `%v needs a string, as in "%[1]v 0 'text'"`, in.Op)
		return false
	}
	in.Operand = &Operand{Text: constant.Value.Text}
	return true
}

func (r *lineReader) typeOperand(in *Instruction, written string) bool {
	if r.types[written] == nil {
		name := declared("type t = " + written)
		if name == nil {
			r.errorf(r.rest, "%s is not a type", source.Quote(written)).WithHint(commentHint)
			return false
		}
		r.types[written] = name.Type
	}
	in.Operand = typeOperand(r.types[written])
	return true
}

func (r *lineReader) functionOperand(in *Instruction, signature string) bool {
	squeeze := func(text string) string { return strings.ToLower(strings.Join(strings.Fields(text), "")) }
	name, _, _ := strings.Cut(squeeze(signature), "(")
	b := builtin.Find(name)
	if b == nil || b.Forms == nil {
		r.errorf(r.rest, `FUN needs a built-in function, as in "FUN 0 1 sqrt(real): real"`)
		return false
	}
	var forms []string
	for i := range b.Forms {
		forms = append(forms, b.Forms[i].Signature(b.Name))
		if squeeze(forms[i]) == squeeze(signature) {
			in.Operand = &Operand{Text: b.Name, Form: &b.Forms[i]}
			return true
		}
	}
	r.errorf(r.rest, "%q has no such form", b.Name).WithHint("it is " + strings.Join(forms, ", or "))
	return false
}
