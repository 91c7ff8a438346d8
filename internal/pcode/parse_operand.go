package pcode

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"pl0i/internal/ast"
	"pl0i/internal/text/source"
	"pl0i/internal/typed/builtin"
	"pl0i/internal/typed/types"
	"pl0i/lexer"
)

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
	var literal *ast.Literal
	if constant, ok := declaration("const c = " + r.remainder()).(*ast.ConstDecl); ok {
		literal, _ = constant.Value.(*ast.Literal)
	}
	if literal == nil || literal.Kind != lexer.String {
		r.errorf(r.rest, `%v needs a string, as in "%[1]v 0 'text'"`, in.Op)
		return false
	}
	in.Operand = &Operand{Text: literal.StringValue()}
	return true
}

func (r *lineReader) typeOperand(in *Instruction, written string) bool {
	t := r.types.read(written)
	if t == nil {
		if !r.types.damaged {
			r.errorf(r.rest, "%s is not a type", source.Quote(written)).WithHint(commentHint)
		}
		return false
	}
	in.Operand = typeOperand(t)
	return true
}

// fieldOperand reads a field's name, and the type of its record.
func (r *lineReader) fieldOperand(in *Instruction) bool {
	name, span := r.field()
	if r.remainder() == "" {
		r.errorf(span, "%v needs the name of a field, and the type of its record", in.Op)
		return false
	}
	if !r.typeOperand(in, r.remainder()) {
		return false
	}
	fields := in.Type().Fields
	i := slices.IndexFunc(fields, func(field types.Field) bool { return field.Name == name })
	if i < 0 {
		r.errorf(span, "the type has no field %s", source.Quote(name))
		return false
	}
	in.Operand.Field = &fields[i]
	return true
}

func (r *lineReader) dispatchOperand(in *Instruction, word string) bool {
	i := slices.Index(dispatchWords[:], strings.ToLower(word))
	if i < 0 {
		r.errorf(r.rest, "%s is no kind of call", source.Quote(word)).WithHint("the kinds are " + strings.Join(dispatchWords[1:], ", "))
		return false
	}
	in.Operand = &Operand{Dispatch: Dispatch(i)}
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
	if _, argument, _ := strings.Cut(strings.TrimSuffix(signature, "): string"), "("); b.Name == "str" {
		if t := r.types.named[argument]; t != nil && t.Kind == types.EnumKind {
			form := builtin.Str(t)
			in.Operand = &Operand{Text: b.Name, Form: &form, Type: t}
			return true
		}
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
