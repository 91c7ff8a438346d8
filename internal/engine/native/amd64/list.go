package amd64

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/arch/x86/x86asm"

	"pl0i/internal/engine/native"
	"pl0i/internal/typed/types"
)

// decoded returns the lines of a listing. Their text is read back from the
// bytes, so it shows what the processor will see and not what was meant.
func (g *generator) decoded() []native.Line {
	if !g.listing {
		return nil
	}
	// The decoder spells a condition one way only, as in "jnle" for "jg".
	plainer := strings.NewReplacer(
		"nle ", "g ", "nl ", "ge ", "nbe ", "a ", "nb ", "ae ", "nz ", "ne ", "z ", "e ", "xmmword ptr ", "", " ptr ", " ",
	)
	for i := range g.lines {
		line := &g.lines[i]
		line.Address -= g.origin
		instruction, err := x86asm.Decode(line.Bytes, 64)
		switch {
		case err == nil && instruction.Op == x86asm.NOP:
			line.Text = "nop"
		case err != nil || instruction.Len != len(line.Bytes):
			line.Text = "?"
		default:
			line.Text = plainer.Replace(x86asm.IntelSyntax(instruction, 0, nil))
		}
		if slices.ContainsFunc(instruction.Args[:], func(arg x86asm.Arg) bool { _, ok := arg.(x86asm.Reg); return ok }) {
			line.Text = strings.NewReplacer("qword ", "", "dword ", "", "ptr ", "").Replace(line.Text) // the register tells the size
		}
		if distance, jumps := instruction.Args[0].(x86asm.Rel); jumps {
			name, _, _ := strings.Cut(line.Text, " ")
			line.Text = name + " " + g.destination(line.Address+native.Address(instruction.Len)+native.Address(distance))
		}
	}
	return g.lines
}

// destination names an address that counts from the routine's start.
func (g *generator) destination(to native.Address) string {
	switch r := g.Runtime; to + g.origin {
	case r.Save, r.Leave, r.Decline:
		return "leave"
	case r.New:
		return "new"
	case r.Dispose:
		return "dispose"
	default:
		return strconv.FormatInt(int64(to), 16)
	}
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
