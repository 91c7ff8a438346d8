package program

import (
	"context"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"pl0i/internal/ast"
	"pl0i/internal/pcode"
	"pl0i/internal/pcode/pmachine"
	"pl0i/internal/typed"
)

// A Feature is something that a program may use, and a compiler lack. An operator's is its sign.
type Feature string

// The features that are no operator.
const (
	Parentheses      Feature = "parentheses"
	LargeNumbers     Feature = "large-numbers"
	MinusSign        Feature = "minus-sign"
	PlusSign         Feature = "plus-sign"
	NegativeValues   Feature = "negative-values"
	NegativeDivision Feature = "negative-division"
	Constants        Feature = "constants"
	DigitInName      Feature = "digit-in-name"
	LongNames        Feature = "long-names"
	KeywordInName    Feature = "keyword-in-name"
	EmptyStatement   Feature = "empty-statement"
	Reads            Feature = "input"
	Odd              Feature = "odd"
	OddNegative      Feature = "odd-negative"
	While            Feature = "while"
	Procedures       Feature = "procedures"
	LocalVariables   Feature = "local-variables"
	Shadowing        Feature = "shadowing"
	Nesting          Feature = "nesting"
	ThreeLevels      Feature = "three-levels"
	Recursion        Feature = "recursion"
)

// Operators returns the four of arithmetic.
func Operators() []Feature { return []Feature{"+", "-", "*", "/"} }

// Relations returns what a condition can test.
func Relations() []Feature { return []Feature{"=", "#", "<", "<=", ">", ">=", Odd} }

// Features returns them all.
func Features() []Feature {
	return slices.Concat(Operators(), Relations(), []Feature{
		Parentheses, LargeNumbers, MinusSign, PlusSign, NegativeValues, NegativeDivision, Constants, DigitInName, LongNames, KeywordInName,
		EmptyStatement, Reads, OddNegative, While, Procedures, LocalVariables, Shadowing, Nesting, ThreeLevels, Recursion,
	})
}

// A right compiler may fail a program that has one of these flaws.
const (
	readsUnset Feature = "reads a variable before it is set"
	overflows  Feature = "has a value of more than 16 bits"
	tooLarge   Feature = "is past the limits of Wirth's compiler"
	notWirths  Feature = "has a sign where Wirth's grammar has none"
)

// Flaws returns the features that no test of pl0i's own has.
func Flaws() Set { return Set{readsUnset: true, overflows: true, tooLarge: true, notWirths: true} }

// Wirth's limits, with room for a compiler whose code is longer than his.
const (
	largestNumber = 2047
	longestName   = 10
	deepestLevel  = 3
	longestCode   = 150
	deepestStack  = 150
	// A compiler that traces its own machine prints a line for each step.
	longestRun = 1500
)

// A Set holds features.
type Set map[Feature]bool

// Meets reports whether s and other share a feature.
func (s Set) Meets(other Set) bool {
	for feature, has := range s {
		if has && other[feature] {
			return true
		}
	}
	return false
}

func (s Set) note(feature Feature, has bool) {
	if has {
		s[feature] = true
	}
}

// A Survey is what a program is and does.
type Survey struct {
	Features Set
	Values   []Value
	Steps    int
	Reads    int // numbers
}

// Survey runs p for at most limit steps. Its error is that of the run.
func (p *Program) Survey(ctx context.Context, input string, watch Watch, limit int) (Survey, error) {
	s := Survey{Features: Set{}}
	p.noteText(s.Features)
	noteScopes(s.Features, p.globals, map[string]bool{})
	run := Start(p.Code, InputOf(input), watch, limit)
	var set []bool // for each cell of the stack
	run.before = func(m *pmachine.Machine) {
		if m.Halted || m.T == 0 {
			return
		}
		set = append(set, make([]bool, max(0, min(m.T, deepestStack+1)-len(set)))...)
		s.noteStep(m, set)
	}
	s.Values = run.Take(ctx, math.MaxInt)
	s.Steps = run.Steps
	s.Features.note(tooLarge, len(p.Code.Code) > longestCode || run.Steps > longestRun)
	return s, run.Err
}

func (s *Survey) noteStep(m *pmachine.Machine, set []bool) {
	in, top := m.Program.Code[m.P], m.Cell(m.T-1)
	s.Features.note(tooLarge, m.T > deepestStack)
	s.Features.note(overflows, top < -math.MaxInt16 || top > math.MaxInt16)
	s.Features.note(NegativeValues, top < 0)
	switch in.Op {
	case pcode.OPR:
		s.Features.note(NegativeDivision, in.A == pcode.Divide && min(top, m.Cell(m.T-2)) < 0)
		s.Features.note(OddNegative, in.A == pcode.Wirth.Odd() && top < 0)
		if in.A == pcode.Read {
			s.Reads++
		}
	case pcode.CAL:
		clear(set[min(m.T, len(set)):])
	case pcode.LOD, pcode.STO:
		base := m.B
		for range in.L {
			base = int(m.Cell(base + pmachine.StaticLink))
		}
		if cell := base + int(in.A); cell < len(set) {
			s.Features.note(readsUnset, in.Op == pcode.LOD && !set[cell])
			set[cell] = set[cell] || in.Op == pcode.STO
		}
	}
}

func (p *Program) noteText(s Set) {
	var routines []*ast.RoutineDecl
	p.walk(func(node ast.Node) {
		switch n := node.(type) {
		case *ast.Binary:
			s[Feature(strings.Replace(n.Op.String(), "<>", "#", 1))] = true
		case *ast.Unary:
			s[map[ast.Op]Feature{ast.Negate: MinusSign, ast.Identity: PlusSign, ast.Odd: Odd}[n.Op]] = true
		case *ast.Literal:
			value, _ := strconv.Atoi(n.Text) // a real or a string has no such limit
			s.note(LargeNumbers, value > math.MaxUint8)
			s.note(tooLarge, value > largestNumber)
		case *ast.Paren:
			s[Parentheses] = true
		case *ast.Read:
			s[Reads] = true
		case *ast.While:
			s[While] = true
		case *ast.RoutineDecl:
			routines = append(routines, n)
		case *ast.CallStmt:
			s.note(Recursion, slices.ContainsFunc(routines, func(r *ast.RoutineDecl) bool {
				return r.Name.Text == n.Call.Name.Text && r.Span.Start < n.Span.Start && n.Span.End <= r.Span.End
			}))
		default:
		}
	})
	words := Words(p.Text.Content)
	for i, word := range words[min(1, len(words)):] {
		before := words[i]
		s.note(EmptyStatement, slices.Contains([]string{"begin", ";", "then", "do"}, before) && (word == ";" || word == "end"))
		s.note(notWirths, slices.Contains(Operators(), Feature(before)) && (word == "-" || word == "+"))
	}
}

func noteScopes(s Set, symbols []*typed.Symbol, outer map[string]bool) {
	visible := maps.Clone(outer)
	for _, symbol := range symbols {
		name := symbol.Name
		visible[name] = true
		s.note(Shadowing, outer[name])
		s.note(Constants, symbol.Kind == typed.Constant)
		s.note(LocalVariables, symbol.Kind == typed.Variable && symbol.Level > 0)
		s.note(DigitInName, strings.ContainsAny(name, "0123456789"))
		s.note(LongNames, len(name) > longestName-2)
		s.note(tooLarge, len(name) > longestName)
		s.note(KeywordInName, slices.ContainsFunc([]string{"do", "if", "end", "var"}, func(keyword string) bool { return strings.HasPrefix(name, keyword) }))
		if r := symbol.Routine; r != nil {
			s[Procedures] = true
			s.note(Nesting, r.Level > 1)
			s.note(ThreeLevels, r.Level >= deepestLevel)
			s.note(tooLarge, r.Level > deepestLevel)
			noteScopes(s, r.Symbols, visible)
		}
	}
}
