package types

import (
	"fmt"
	"strings"
)

// longestText is about where String gives up. A type that uses another twice,
// level upon level, is too long to write out.
const longestText = 4096

// String returns t's name or, if it has none, its structure.
func (t *Type) String() string {
	if t.Name != "" {
		return t.Name
	}
	room := longestText
	var part func(*Type) string
	part = func(t *Type) string {
		if room -= len(t.Name) + len("record end"); t.Name != "" {
			return t.Name
		}
		if room < 0 {
			return "…"
		}
		return t.Structure(part)
	}
	return part(t)
}

// Structure writes out t itself as source, and its parts as part says. A
// class is only its name, as its methods are no part of its type.
func (t *Type) Structure(part func(*Type) string) string {
	switch {
	case t.IsRange():
		return t.Bounds()
	case t.Kind == EnumKind:
		return "(" + strings.Join(t.Constants, ", ") + ")"
	case t.Referent != nil && !t.IsClass():
		return "^" + t.Referent.Name
	case t.Kind == RecordKind:
		return "record " + t.Parts().source(part) + " end"
	case t.Kind != ArrayKind:
		return t.Name
	}
	var indices []string
	for more := true; more; more = t.Kind == ArrayKind && t.Name == "" {
		if index := t.Index; index != Integer && index.Name != "" && index.Low == t.Low && index.High == t.High {
			indices = append(indices, index.Name)
		} else {
			indices = append(indices, t.Bounds())
		}
		t = t.Elem
	}
	return fmt.Sprintf("array[%s] of %s", strings.Join(indices, ", "), part(t))
}

func (p Parts) source(part func(*Type) string) string {
	var pieces []string
	var names string
	for i, field := range p.Fields {
		// Fields that share a record with no name share its text too, or that could double at each level.
		if t := field.Type; t.Name == "" && t.Depth > 1 && i+1 < len(p.Fields) && p.Fields[i+1].Type == t {
			names += field.Name + ", "
			continue
		}
		pieces, names = append(pieces, names+field.Name+": "+part(field.Type)), ""
	}
	if p.Choice != nil {
		variants := make([]string, len(p.Choice.Variants))
		for i, variant := range p.Choice.Variants {
			variants[i] = variant.String() + ": (" + variant.source(part) + ")"
		}
		tag := &pieces[len(pieces)-1]
		*tag = "case " + *tag + " of " + strings.Join(variants, "; ")
	}
	return strings.Join(pieces, "; ")
}

// Bounds writes the ends of an Ordinal type, or of an array's index, as in "red..blue".
func (t *Type) Bounds() string {
	of := t
	if t.Kind == ArrayKind {
		of = t.Index
	}
	return of.Literal(t.Low) + ".." + of.Literal(t.High)
}

// Literal returns source text whose value is n, of an Ordinal type.
func (t *Type) Literal(n int64) string {
	if t.Kind == IntegerKind {
		return IntegerLiteral(n)
	}
	return t.Format(Value{Int: n})
}

// Outside words the error of a value n that an Ordinal type does not contain.
func (t *Type) Outside(n int64) string {
	return fmt.Sprintf("%s is outside the range %s", t.Format(Value{Int: n}), t.Bounds())
}

// Constant returns the value of an enumeration that word names, in any letter case.
func (t *Type) Constant(word string) (n int64, ok bool) {
	for i, name := range t.Constants {
		if name == word {
			return int64(i), true
		}
		if !ok && strings.EqualFold(name, word) {
			n, ok = int64(i), true
		}
	}
	return n, ok
}
