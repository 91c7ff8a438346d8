package types

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"unicode"
)

// A Value is a scalar outside any machine. Its type says which field counts;
// a boolean is Int 0 or 1. A pointer is its cell in Int, with the Text "freed" if it dangles.
type Value struct {
	Int  int64
	Real float64
	Text string
}

// Bool returns b as a value.
func Bool(b bool) Value {
	if b {
		return Value{Int: 1}
	}
	return Value{}
}

// Format returns the scalar v as a program prints it.
func (t *Type) Format(v Value) string {
	switch t.Kind {
	case RealKind:
		return formatReal(v.Real)
	case BooleanKind:
		if Boolean.Contains(v.Int) {
			return strconv.FormatBool(v.Int != 0)
		}
	case StringKind:
		return v.Text
	case EnumKind:
		if t.Base().Contains(v.Int) {
			return t.Constants[v.Int]
		}
	case PointerKind:
		return formatPointer(v)
	}
	return strconv.FormatInt(v.Int, 10)
}

// Describe is Format with a string in quotes, for tables and messages.
func (t *Type) Describe(v Value) string {
	if t == String {
		return StringLiteral(v.Text)
	}
	return t.Format(v)
}

func formatPointer(v Value) string {
	if v.Int == 0 {
		return "nil"
	}
	address := "@" + strconv.Itoa(Address(v.Int))
	if v.Text != "" {
		return address + " (" + v.Text + ")"
	}
	return address
}

// formatReal gives the shortest form that reads back as the same real.
func formatReal(f float64) string {
	switch size := math.Abs(f); {
	case math.IsNaN(f):
		return "nan"
	case math.IsInf(f, 1):
		return "inf"
	case math.IsInf(f, -1):
		return "-inf"
	case size >= 1e21 || size < 1e-4 && size != 0:
		return strconv.FormatFloat(f, 'e', -1, 64)
	case f == math.Trunc(f):
		return strconv.FormatFloat(f, 'f', -1, 64) + ".0"
	}
	return strconv.FormatFloat(f, 'f', -1, 64)
}

// IntegerLiteral returns source text whose value is n.
func IntegerLiteral(n int64) string {
	if n == math.MinInt64 {
		return "-9223372036854775807 - 1" // its digits alone would overflow
	}
	return strconv.FormatInt(n, 10)
}

// StringLiteral returns source text whose value is text.
func StringLiteral(text string) string {
	if !strings.ContainsFunc(text, unicode.IsControl) {
		return "'" + strings.ReplaceAll(text, "'", "''") + "'"
	}
	var out strings.Builder
	for _, r := range text {
		if i := strings.IndexRune("\n\t\"\\", r); i >= 0 {
			out.WriteString(`\` + `nt"\`[i:i+1])
		} else if unicode.IsControl(r) {
			fmt.Fprintf(&out, `\u%04x`, r)
		} else {
			out.WriteRune(r)
		}
	}
	return `"` + out.String() + `"`
}
