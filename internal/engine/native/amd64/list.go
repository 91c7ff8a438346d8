package amd64

import (
	"math"
	"strconv"

	"golang.org/x/arch/x86/x86asm"

	"pl0i/internal/engine/native"
	"pl0i/internal/typed/types"
)

// decoded returns the lines of a listing. Their text is read back from the
// bytes, so it shows what the processor will see and not what was meant.
func (e *encoder) decoded() []native.Line {
	for i, line := range e.lines {
		e.lines[i].Text = "?"
		if instruction, err := x86asm.Decode(line.Bytes, 64); err == nil && instruction.Len == len(line.Bytes) {
			e.lines[i].Text = x86asm.IntelSyntax(instruction, uint64(line.Address), nil)
		}
	}
	return e.lines
}

func (e *encoder) number(k int64) string {
	if !e.listing {
		return ""
	}
	return strconv.FormatInt(k, 10)
}

func (e *encoder) realConstant(k operand) operand {
	if e.listing && k.name == "" {
		k.name = types.Real.Format(types.Value{Real: math.Float64frombits(uint64(k.value))})
	}
	return pooled(k.value).named(k.name)
}
