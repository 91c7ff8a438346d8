package pcode

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"pl0i/internal/text/diag"
	"pl0i/internal/text/source"
	"pl0i/internal/text/spell"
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
	kiv    bool // it has seen an instruction that only that style has
	types  *typeReader

	titles []string // the lines that stand above the code
	begun  bool     // it has passed them
}

func newLineReader(text *source.Text) lineReader {
	return lineReader{text: text, types: newTypeReader()}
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
		case strings.HasPrefix(rest, " record "), strings.HasPrefix(rest, " class("):
			records++
		case strings.HasPrefix(rest, " end "), strings.HasPrefix(rest, " end;"), strings.HasPrefix(rest, " end\t"), strings.HasPrefix(rest, " end)"):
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

// takesWord takes word, if the line starts with it.
func (r *lineReader) takesWord(word string) bool {
	ahead := *r
	if first, _ := ahead.field(); !strings.EqualFold(first, word) {
		return false
	}
	r.rest = ahead.rest
	return true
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
	case RET, REA, WRI, FLT, CHA, WLN, RLN, PTR, DEL:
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
	case in.Op == PST:
		return r.dispatchOperand(in, rest)
	case in.Op == ACT || in.Op == TAG:
		return r.fieldOperand(in)
	case rest == "":
		return true
	case slices.Contains([]Op{STO, STI, REA, WRI, PUT, NOA, IDX, RNG, NEW, CLS}, in.Op):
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
