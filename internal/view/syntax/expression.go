package syntax

import (
	"slices"

	"pl0i/internal/ast"
	"pl0i/internal/text/source"
	"pl0i/lexer"
	"pl0i/parser"
)

const nameRule = "name"

// A level is a nonterminal of expressions, numbered by its operators' priority.
// Those above Wirth's three are drawn only where their operator is used.
type level uint8

const (
	disjunction level = iota + 1
	conjunction
	negation
	condition
	expression
	term
	factor
)

func (l level) String() string {
	return [...]string{"disjunction", "conjunction", "negation", "condition", "expression", "term", "factor"}[l-disjunction]
}

func levelOf(x ast.Expr) level {
	switch x := x.(type) {
	case *ast.Binary:
		return level(parser.Priority(x.Op))
	case *ast.Unary:
		return level(parser.Priority(x.Op))
	default:
		return factor
	}
}

func name(n *ast.Name) *phrase {
	if n == nil {
		return nil
	}
	return newPhrase(nameRule, n)
}

// expr derives a whole expression, if there is one.
func expr(x ast.Expr) *phrase {
	if x == nil {
		return nil
	}
	return over("expr", derive(x, disjunction))
}

// derive derives x where the grammar asks for the level want. Operators of one
// level stand side by side, as in expression = term { "+" term }.
func derive(x ast.Expr, want level) *phrase {
	if want < expression {
		want = min(levelOf(x), expression)
	}
	p := newPhrase(want.String(), x)
	if want == factor {
		return p.with(factorParts(x)...)
	}
	for {
		b, ok := x.(*ast.Binary)
		if !ok || levelOf(b) != want {
			break
		}
		p.with(derive(b.Right, want+1))
		x = b.Left
	}
	if prefix, ok := x.(*ast.Unary); ok && levelOf(prefix) == want {
		x = prefix.X
	}
	p.with(derive(x, want+1))
	slices.Reverse(p.parts)
	return p
}

func factorParts(x ast.Expr) []*phrase {
	switch x := x.(type) {
	case *ast.Name:
		return []*phrase{name(x)}
	case *ast.Literal:
		if x.Kind == lexer.String {
			return []*phrase{newPhrase("string", x)}
		}
		return []*phrase{newPhrase("number", x)}
	case *ast.Paren:
		return []*phrase{expr(x.X)}
	case *ast.Call:
		return call(x)
	case *ast.Index, *ast.Field, *ast.Deref:
		base, selectors := selections(x)
		switch base.(type) {
		case *ast.Name, *ast.Inherited:
			return []*phrase{place(x)}
		default:
			return append([]*phrase{derive(base, factor)}, selectors...)
		}
	case *ast.Inherited:
		return nil
	case *ast.ListValue, *ast.RecordValue:
		return []*phrase{value(x)}
	case *ast.Unary: // after another operator, as in 8 / -2
		if levelOf(x) == expression {
			return []*phrase{derive(x.X, max(term, levelOf(x.X)))}
		}
	case *ast.BadExpr:
		return each(x.Parts, expr)
	case *ast.Binary:
	}
	return []*phrase{derive(x, disjunction)}
}

func call(x *ast.Call) []*phrase {
	if x.Receiver != nil {
		return []*phrase{place(x)}
	}
	return called(x)
}

// called derives the name of a call, and its arguments if it has brackets.
func called(x *ast.Call) []*phrase {
	if x.Span.End == x.Name.Span.End {
		return []*phrase{name(x.Name)}
	}
	arguments := &phrase{name: "arguments", span: source.Span{Start: x.Name.Span.End, End: x.Span.End}}
	return []*phrase{name(x.Name), arguments.with(each(x.Args, expr)...)}
}

func place(x ast.Expr) *phrase {
	base, selectors := selections(x)
	return newPhrase("place", x, factorParts(base)...).with(selectors...)
}

// selections splits x into what it picks from, and the indices, fields and methods in order.
func selections(x ast.Expr) (base ast.Expr, selectors []*phrase) {
	switch x := x.(type) {
	case *ast.Index:
		base, selectors = selections(x.X)
		return base, append(selectors, each(x.Indices, expr)...)
	case *ast.Field:
		base, selectors = selections(x.X)
		return base, append(selectors, name(x.Name))
	case *ast.Deref:
		return selections(x.X)
	case *ast.Call:
		if x.Receiver != nil {
			base, selectors = selections(x.Receiver)
			return base, append(selectors, called(x)...)
		}
	default:
	}
	return x, nil
}
