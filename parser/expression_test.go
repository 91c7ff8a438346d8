package parser_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"pl0i/eval"
	"pl0i/internal/ast"
	"pl0i/parser"
)

func parseExpression(t *testing.T, written string) *ast.Entry {
	entry, err := parser.Entry(t.Context(), text(written).Lines(), parser.Options{Steps: true})
	require.NoError(t, err)
	require.Empty(t, entry.Errors, written)
	return entry
}

// bracketed writes x with parentheses round each operator and its operands.
func bracketed(x ast.Expr) string {
	list := func(all []ast.Expr) string {
		var pieces []string
		for _, x := range all {
			pieces = append(pieces, bracketed(x))
		}
		return strings.Join(pieces, ", ")
	}
	switch x := x.(type) {
	case *ast.Name:
		return x.Text
	case *ast.Paren:
		return bracketed(x.X)
	case *ast.Unary:
		return fmt.Sprintf("(%v %s)", x.Op, bracketed(x.X))
	case *ast.Binary:
		return fmt.Sprintf("(%s %v %s)", bracketed(x.Left), x.Op, bracketed(x.Right))
	case *ast.Index:
		return bracketed(x.X) + "[" + list(x.Indices) + "]"
	case *ast.Deref:
		return bracketed(x.X) + "^"
	case *ast.Call:
		if x.Receiver != nil {
			return bracketed(x.Receiver) + "." + x.Name.Text + "(" + list(x.Args) + ")"
		}
		return x.Name.Text + "(" + list(x.Args) + ")"
	case *ast.Field:
		return bracketed(x.X) + "." + x.Name.Text
	}
	return x.(*ast.Literal).Text
}

func TestPrioritiesAndGrouping(t *testing.T) {
	for written, want := range map[string]string{
		"a - b - c":                 "((a - b) - c)",
		"a + b * c - d":             "((a + (b * c)) - d)",
		"(a + b) * c":               "((a + b) * c)",
		"a / b div c % d":           "(((a / b) div c) mod d)",
		"-a * b + c":                "((- (a * b)) + c)",
		"8 / -2 * 2":                "((8 / (- 2)) * 2)",
		"a * - -b * c":              "((a * (- (- b))) * c)",
		"-p^.next↑[1] * q^":         "(- (p^.next^[1] * q^))",
		"p^ # 0":                    "(p^ <> 0)",
		"not a * b as T is U and c": "((not (((a * b) as T) is U)) and c)",
		"(s as T).m(1).n^":          "(s as T).m(1).n^",
		"is is is":                  "(is is is)",
		"a--b":                      "(a - (- b))",
		"odd a + 1":                 "(odd (a + 1))",
		"not a = b and c":           "((not (a = b)) and c)",
		"a or b and not odd c":      "(a or (b and (not (odd c))))",
		"a # b or c ≤ d":            "((a <> b) or (c <= d))",
		"-f(a + 1, g())[i, j].u[k]": "(- f((a + 1), g())[i, j].u[k])",
	} {
		x := parseExpression(t, written).Items[0].(*ast.Show).Value
		assert.Equal(t, want, bracketed(x))
		assert.Equal(t, written, written[x.Where().Start:x.Where().End], "the span covers it all")
	}
}

func TestTheEngineAppliesAnOperatorAsSoonAsItCan(t *testing.T) {
	var moves []string
	for _, step := range parseExpression(t, "1 + 2 * (3 - 4) - 5").Steps {
		if step.Move == ast.Apply {
			moves = append(moves, fmt.Sprintf("%s at %q", step.Operator, step.Read))
		}
	}
	assert.Equal(t, []string{`- at ")"`, `* at "-"`, `+ at "-"`, `- at ""`}, moves)
}

func TestAKeywordIsANameOnlyWhereOneIsDeclared(t *testing.T) {
	for program, want := range map[string]string{
		"var out, to, div; begin out := 6; to := 2; for div := to to to do out out div div end.": "3\n",
		"procedure write(n); ! n + 1; write(1).":                                                 "2\n",
		"procedure p; procedure write(n); ! n + 1; write(1); begin call p; write(1) end.":        "2\n1\n",
		"procedure write(n); ! n + 1; procedure p; var write := 5; write(write); call p.":        "5\n",
	} {
		var output strings.Builder
		require.NoError(t, eval.New(eval.Options{Output: &output}).Eval(t.Context(), program), program)
		assert.Equal(t, want, output.String(), program)
	}
}

func TestWhatIsAProgram(t *testing.T) {
	for written, want := range map[string]bool{
		"a; b; c.":        true,
		"a; (* b; c.":     false,
		"a; b. // c; d":   true,
		"a; # b; c.":      false,
		"a; ! 'b; {'; c.": true,
		"begin end.":      true, "! 1. { bye }\n\n": true, "{\n:vars\n}.": true,
		"": false, "! 1.5": false, "! '.'": false, "! 1 // done.": false, ":vars\n! 1.": false, "! 1. {": false,
	} {
		assert.Equal(t, want, parser.IsProgram(text(written)), written)
	}
}
