package types

import (
	"slices"
	"strings"
)

// Same reports whether a and b have the same structure. Pointers are the same
// if they have one Referent, so the comparison never goes round a cycle.
func Same(a, b *Type) bool { return a == b || new(comparison).same(a, b) }

// A comparison remembers the records that it has found equal. A type can use
// another many times over, and would otherwise take exponential time.
type comparison struct{ equal map[[2]*Type]bool }

func (c *comparison) same(a, b *Type) bool {
	switch {
	case a == b:
		return true
	case a.Kind != b.Kind || a.Size != b.Size || a.Low != b.Low || a.High != b.High:
		return false
	case a.Kind == PointerKind:
		return a.Referent == b.Referent
	case a.Scalar():
		return a.IsRange() && a.base == b.base
	case a.Kind == ArrayKind:
		return a.Index == b.Index && c.same(a.Elem, b.Elem)
	case c.equal[[2]*Type{a, b}]:
		return true
	case !slices.EqualFunc(a.Fields, b.Fields, c.sameField) || !sameChoice(a.Choice, b.Choice):
		return false
	}
	if a.Depth > 1 {
		if c.equal == nil {
			c.equal = map[[2]*Type]bool{}
		}
		c.equal[[2]*Type{a, b}] = true
	}
	return true
}

func (c *comparison) sameField(x, y Field) bool {
	return strings.EqualFold(x.Name, y.Name) && c.same(x.Type, y.Type)
}

// sameChoice compares how two equal lists of fields are shared out.
func sameChoice(a, b *Choice) bool {
	if a == nil || b == nil {
		return a == b
	}
	return slices.EqualFunc(a.Variants, b.Variants, func(x, y *Variant) bool {
		return slices.Equal(x.Labels, y.Labels) && len(x.Fields) == len(y.Fields) && sameChoice(x.Choice, y.Choice)
	})
}
