package types

import (
	"fmt"
	"iter"
	"math"
	"strconv"
	"strings"
	"unicode"

	"pl0i/internal/text/source"
)

// A Value is a scalar outside any machine. Its type says which field counts;
// a boolean is Int 0 or 1.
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
		return strconv.FormatBool(v.Int != 0)
	case StringKind:
		return v.Text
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

// A Datum is a value of any type as it lies in a machine's cells. It is valid
// until that machine runs again.
type Datum struct {
	Type  *Type
	Cells []int64
	// Text returns the string that a cell stands for.
	Text func(cell int64) string
}

// Scalar returns the value of a datum that is a scalar.
func (d Datum) Scalar() Value {
	switch d.Type.Kind {
	case RealKind:
		return Value{Real: math.Float64frombits(uint64(d.Cells[0]))}
	case StringKind:
		return Value{Text: d.Text(d.Cells[0])}
	}
	return Value{Int: d.Cells[0]}
}

// Part returns the element or field of type t that starts offset cells in.
func (d Datum) Part(t *Type, offset int) Datum {
	return Datum{t, d.Cells[offset : offset+t.Size], d.Text}
}

// Pieces yields the text of d a little at a time, as an array's can be huge.
// Strings are in quotes.
func (d Datum) Pieces() iter.Seq[string] {
	return func(yield func(string) bool) { d.pieces(yield) }
}

func (d Datum) pieces(yield func(string) bool) bool {
	switch t := d.Type; t.Kind {
	case ArrayKind:
		for offset, before := 0, "["; offset < t.Size; offset, before = offset+t.Elem.Size, ", " {
			if !yield(before) || !d.Part(t.Elem, offset).pieces(yield) {
				return false
			}
		}
		return yield("]")
	case RecordKind:
		before := "("
		for _, field := range t.Fields {
			if !yield(before+field.Name+": ") || !d.Part(field.Type, field.Offset).pieces(yield) {
				return false
			}
			before = ", "
		}
		return yield(")")
	}
	return yield(d.Type.Describe(d.Scalar()))
}

// Brief returns the text of d, cut to limit characters.
func (d Datum) Brief(limit int) string {
	if d.Type == String {
		return source.Shorten(StringLiteral(source.Shorten(d.Scalar().Text, limit)), limit)
	}
	var out strings.Builder
	for piece := range d.Pieces() {
		if out.WriteString(piece); out.Len()/4 > limit {
			break
		}
	}
	return source.Shorten(out.String(), limit)
}
