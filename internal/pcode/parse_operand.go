package pcode

import (
	"context"
	"math"
	"strconv"
	"strings"

	"pl0i/internal/ast"
	"pl0i/internal/check"
	"pl0i/internal/text/source"
	"pl0i/internal/typed"
	"pl0i/internal/typed/builtin"
	"pl0i/internal/typed/types"
	"pl0i/parser"
)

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
