package pcode

import (
	"context"
	"path/filepath"
	"strconv"
	"strings"
	"unicode"

	"pl0i/internal/diag"
	"pl0i/internal/source"
	"pl0i/internal/spell"
	"pl0i/internal/types"
)

// separators may stand between the fields of an instruction, and around them.
const separators = " \t\r\u00a0,:()[]"

// Past this many errors the text is no listing, and reading stops.
const mostErrors = 1000

type reader struct {
	*Program
	text   *source.Text
	errors diag.List
	rest   source.Span // what is left of the line
	kiv    bool        // it has an instruction that only that style has
	// misnumbered is set by the first wrong address, from which the others follow.
	misnumbered bool
	types       map[string]*types.Type
}

// Parse reads a listing. With no style it is kiv if it has a RET or a JMC, and
// otherwise wirth. The error is a diag.List, unless ctx is cancelled.
func Parse(ctx context.Context, text *source.Text, style *Style) (*Program, error) {
	main := &Block{Source: text, Span: source.Span{End: len(text.Content)}}
	r := reader{Program: &Program{Style: Wirth, Main: main}, text: text, types: map[string]*types.Type{}}
	start := 0
	for line := range strings.SplitSeq(text.Content, "\n") {
		if ctx.Err() != nil {
			return nil, context.Cause(ctx)
		}
		if len(r.errors) >= mostErrors {
			return nil, r.errors
		}
		r.line(start, line)
		start += len(line) + 1
	}
	if len(r.Code) == 0 && len(r.errors) == 0 {
		r.errorf(source.Span{}, "the listing has no instructions")
	}
	if r.checkJumps(); len(r.errors) > 0 {
		r.errors.Sort()
		return nil, r.errors
	}
	if style != nil {
		r.Style = *style
	} else if r.kiv {
		r.Style = KIV
	}
	if last := len(r.Code) - 1; r.Code[last].goesOn() {
		r.add(Instruction{Op: ERR, Operand: &Operand{Text: `the code runs past its last instruction; end it with "RET 0 0" or "OPR 0 0"`}}, r.Sites[last].Span)
		r.Sites[last+1].Begins = false
	}
	main.End = len(r.Code)
	return r.Program, nil
}

// goesOn reports whether the instruction after in may be the next to run.
func (in *Instruction) goesOn() bool {
	switch in.Op {
	case JMP, RET, RTV, NOA, ERR:
		return false
	}
	return in.Op != OPR || in.A != Return
}

// withoutComment cuts line at the first ";", "#" or "//" that is neither in a
// string nor between the fields of a record.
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
		case strings.HasPrefix(rest, " end") && (len(rest) == len(" end") || strings.IndexByte(" \t;", rest[len(" end")]) >= 0):
			records--
		case c == ';' && records <= 0, c == '#', strings.HasPrefix(rest, "//"):
			return line[:i]
		}
	}
	return line
}

func (r *reader) errorf(span source.Span, format string, args ...any) *diag.Diagnostic {
	d := diag.Errorf(diag.Syntax, r.text, span, format, args...)
	r.errors = append(r.errors, d)
	return d
}

func (r *reader) add(in Instruction, span source.Span) {
	r.Code, r.Sites = append(r.Code, in), append(r.Sites, Site{Block: r.Main, Span: span, Statement: span.Start, Begins: true})
}

// remainder skips separators, and returns what is left of the line.
func (r *reader) remainder() string {
	left := strings.TrimLeft(r.text.Slice(r.rest), separators)
	r.rest.Start = r.rest.End - len(left)
	return left
}

// take returns the next field, which ends at a separator or where ends says.
func (r *reader) take(ends func(rune) bool) (string, source.Span) {
	field := r.remainder()
	if end := strings.IndexFunc(field, func(c rune) bool { return ends != nil && ends(c) || strings.ContainsRune(separators, c) }); end >= 0 {
		field = field[:end]
	}
	r.rest.Start += len(field)
	return field, source.Span{Start: r.rest.Start - len(field), End: r.rest.Start}
}

// line reads [address] name L A [operand].
func (r *reader) line(start int, line string) {
	r.rest = source.Span{Start: start, End: start + len(strings.TrimRight(withoutComment(line), " \t\r"))}
	if r.remainder() == "" {
		return
	}
	if digits, span := r.take(func(c rune) bool { return c < '0' || c > '9' }); digits != "" {
		r.address(digits, span)
		if strings.HasPrefix(r.text.Slice(r.rest), ".") {
			r.rest.Start++
		}
	}
	r.remainder()
	whole := r.rest
	var in Instruction
	if r.function(&in) && r.fields(&in) {
		if problem := in.problem(); problem != "" {
			r.errorf(whole, "%s", problem)
		}
	} else {
		in = Instruction{} // it keeps its place, so the addresses after it are right
	}
	r.add(in, whole)
}

func (r *reader) address(digits string, span source.Span) {
	switch address, err := strconv.Atoi(digits); {
	case address == 1 && len(r.Code) == 0:
		// Wirth's compiler lists a program without the jump at 0.
		r.add(Instruction{Op: JMP, A: 1}, span)
		r.Sites[0].Begins = false
	case (err != nil || address != len(r.Code)) && !r.misnumbered:
		r.misnumbered = true
		r.errorf(span, "this is instruction %d, not %s", len(r.Code), source.Shorten(digits, 20)).
			WithHint("addresses count from 0, with none left out")
	}
}

func (r *reader) function(in *Instruction) bool {
	word, span := r.take(unicode.IsDigit)
	name := strings.ToUpper(word)
	r.kiv = r.kiv || name == "RET" || name == "JMC"
	switch name {
	case "JMC":
		name = "JPC"
	case "INC", "ING":
		name = "INT"
	case "":
		r.errorf(span, "the name of an instruction is missing").WithHint(`an instruction reads like "LIT 0 5"`)
		return false
	}
	for in.Op = range opCount {
		if in.Op.String() == name {
			return true
		}
	}
	r.errorf(span, "there is no instruction %s", source.Quote(word)).WithHint(spell.Hint(spell.Nearest(name, func(yield func(string) bool) {
		for op := Op(0); op < opCount && yield(op.String()); op++ {
		}
	})))
	return false
}

func (r *reader) number(in *Instruction, into *int64) bool {
	word, span := r.take(nil)
	var err error
	switch *into, err = strconv.ParseInt(word, 10, 64); {
	case word == "":
		r.errorf(span, "%v needs two numbers", in.Op).WithHint(`a level and an argument, as in "LIT 0 5" or "LOD 1 3"`)
	case err != nil:
		r.errorf(span, "%s is not a whole number of 64 bits", source.Quote(word))
	}
	return err == nil
}

func (r *reader) checkJumps() {
	for address, in := range r.Code {
		if (in.Op == JMP || in.Op == JPC || in.Op == CAL) && (in.A < 0 || in.A >= int64(len(r.Code))) {
			r.errorf(r.Sites[address].Span, "there is no instruction %d to go to: the addresses are 0..%d", in.A, len(r.Code)-1)
		}
	}
}

// IsListing reports whether text is a listing: its name ends in ".pcode", or
// its first line that is no comment is an instruction.
func IsListing(text *source.Text) bool {
	if HasListingName(text.Name) {
		return true
	}
	for line := range strings.SplitSeq(text.Content, "\n") {
		if strings.TrimSpace(withoutComment(line)) != "" {
			r := reader{Program: &Program{}, text: &source.Text{Content: line}, types: map[string]*types.Type{}}
			r.line(0, line)
			return len(r.Code) > 0 && len(r.errors) == 0
		}
	}
	return false
}

// HasListingName reports whether path ends in ".pcode".
func HasListingName(path string) bool { return strings.EqualFold(filepath.Ext(path), ".pcode") }
