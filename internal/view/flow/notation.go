package flow

import (
	"strconv"

	"pl0i/internal/ast"
	"pl0i/internal/typed"
)

// A Notation is what the listings of one text share.
type Notation struct {
	// Prefix goes before T1 and L1 if the text has such names of its own.
	Prefix string
	// Pascal says that "write" leaves the line open.
	Pascal bool
}

// Temporary returns the name of the n-th temporary.
func (n Notation) Temporary(number int) string { return n.Prefix + "T" + strconv.Itoa(number) }

// Labeller returns a function that names labels L1, L2… as it first meets them.
func (n Notation) Labeller() func(Label) string {
	names := map[Label]string{}
	return func(label Label) string {
		if names[label] == "" {
			names[label] = n.Prefix + "L" + strconv.Itoa(len(names)+1)
		}
		return names[label]
	}
}

// EndsLine reports whether the statement ends the line after its items.
func (n Notation) EndsLine(s *typed.Write) bool { return !s.Soft || !n.Pascal }

// ConstantText returns a constant's name, or else its value.
func ConstantText(x *typed.Const) string {
	if x.Name != "" {
		return x.Name
	}
	return x.Type.Describe(x.Value)
}

// UnaryText returns an operator in a form that no binary one has.
func UnaryText(x *typed.Unary) string {
	if x.Op == ast.Negate {
		return "uminus"
	}
	return x.Op.String()
}

// BinaryText returns an operator in its usual spelling.
func BinaryText(x *typed.Binary) string {
	if word := ast.Div.String(); x.Op == ast.Divide && x.OpSpan.End-x.OpSpan.Start == len(word) {
		return word // the checker has made one operator of this and "/"
	}
	return x.Op.String()
}

// Guards remembers which operands must not be evaluated needlessly.
type Guards map[typed.Expr]bool

// StopsEarly reports whether x is an "and" or an "or" that needs a jump. Where
// its right side can neither call nor fail, short of an overflow, textbooks
// write it as any other operator, and so do the views.
func (g Guards) StopsEarly(x *typed.Binary) bool {
	if x.Op != ast.And && x.Op != ast.Or {
		return false
	}
	risky, known := g[x]
	if !known {
		risky = g.risky(x.Right)
		g[x] = risky
	}
	return risky
}

func (g Guards) risky(x typed.Expr) bool {
	for {
		switch part := x.(type) {
		case *typed.Const, *typed.Var:
			return false
		case *typed.Field:
			x = part.Record
		case *typed.Unary:
			x = part.X
		case *typed.Binary:
			logical := part.Op == ast.And || part.Op == ast.Or
			if part.Op == ast.Divide || part.Op == ast.Mod || g.StopsEarly(part) || !logical && g.risky(part.Right) {
				return true
			}
			x = part.Left
		default:
			return true
		}
	}
}
