package flow

import (
	"strconv"
	"strings"

	"pl0i/internal/ast"
	"pl0i/internal/text/source"
	"pl0i/internal/typed"
)

const longestName = 100 // characters of a signature, which each call repeats

// A Notation is what the listings of one text share.
type Notation struct {
	// Pascal says that "write" leaves the line open.
	Pascal bool
	// AlwaysJump gives every "and" and "or" its jump.
	AlwaysJump bool
	// NeverJump gives none its jump.
	NeverJump bool

	prefix string
}

// Avoid takes a name from the text. If a temporary or a label could have that
// name, they all get a "$" in front.
func (n *Notation) Avoid(name string) {
	letters := strings.TrimRight(name, "0123456789")
	if letters != name && (letters == "T" || letters == "L") {
		n.prefix = "$"
	}
}

// Temporary returns the name of the n-th temporary.
func (n Notation) Temporary(number int) string { return n.prefix + "T" + strconv.Itoa(number) }

// Labeller returns a function that names labels L1, L2… as it first meets them.
func (n Notation) Labeller() func(Label) string {
	names := map[Label]string{}
	return func(label Label) string {
		if names[label] == "" {
			names[label] = n.prefix + "L" + strconv.Itoa(len(names)+1)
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

// CalleeText names the routine of a call, with its parameters' types if they chose it.
func CalleeText(x *typed.Call) string {
	switch {
	case x.SkipsNil:
		return "Free"
	case x.Frees:
		return "Destroy"
	case x.Chosen:
		return source.Shorten(x.Callee.Routine.Signature(), longestName)
	}
	return x.Callee.Name
}

// Target returns what a call names, and the word for making it: a routine and
// verb itself or, for a virtual call, a slot and verb with a "v" in front.
func Target(x *typed.Call, verb string) (name, word string) {
	if x.Virtual && !x.Frees {
		return strconv.Itoa(x.Callee.Routine.Slot), "v" + verb
	}
	return CalleeText(x), verb
}

// TypeOperation words an operation on types or objects, and names the type
// that it takes beside its operand, if any. A check of a range has no word.
func TypeOperation(x typed.Expr) (word, typeName string) {
	switch x := x.(type) {
	case *typed.RangeCheck:
		if x.Type != x.X.About().Type {
			return "to", x.Type.String()
		}
	case *typed.Ord:
		return "ord", ""
	case *typed.New:
		return "new", x.Type.Referent.Name
	case *typed.Is:
		return ast.Is.String(), x.Class.Name()
	case *typed.As:
		return ast.As.String(), x.Class.Name()
	case *typed.ClassName:
		return "classname", ""
	default:
	}
	return "", ""
}

// Guards decide which operands must not be evaluated needlessly.
type Guards struct {
	always, never bool
	known         map[*typed.Binary]bool // or nested conditions would be walked again at every level
}

// Guards returns those for one listing.
func (n Notation) Guards() Guards { return Guards{n.AlwaysJump, n.NeverJump, map[*typed.Binary]bool{}} }

// StopsEarly reports whether x is an "and" or an "or" that needs a jump. Where
// its right side can neither call nor fail, short of an overflow, textbooks
// write it as any other operator, and so do the views.
func (g Guards) StopsEarly(x *typed.Binary) bool {
	if g.never || x.Op != ast.And && x.Op != ast.Or {
		return false
	}
	stops, known := g.known[x]
	if !known {
		stops = g.always || g.risky(x.Right)
		g.known[x] = stops
	}
	return stops
}

func (g Guards) risky(x typed.Expr) bool {
	for {
		switch part := x.(type) {
		case *typed.Const, *typed.Var:
			return false
		case *typed.Field:
			if part.Field.Variant != nil {
				return true
			}
			x = part.Record
		case *typed.Ord:
			x = part.X
		case *typed.Unary:
			x = part.X
		case *typed.Binary:
			logical := part.Op == ast.And || part.Op == ast.Or
			if part.Op.CanFail() || g.StopsEarly(part) || !logical && g.risky(part.Right) {
				return true
			}
			x = part.Left
		default:
			return true
		}
	}
}
