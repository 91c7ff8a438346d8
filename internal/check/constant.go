package check

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"math/big"

	"pl0i/internal/ast"
	"pl0i/internal/text/diag"
	"pl0i/internal/typed"
	"pl0i/internal/typed/builtin"
	"pl0i/internal/typed/types"
)

// Constants live outside the store and its limit, so their strings have limits of their own.
const (
	longestJoinedConstant = 64 << 10
	mostTextFolded        = 64 << 20 // bytes in all the operands of one entry's constants
)

var errDivision = errors.New("division by zero")

// constant works out an expression of constants. Its type is Invalid after an error.
func (c *checker) constant(written ast.Expr) (types.Value, *types.Type) {
	x := c.expr(written)
	if value, ok := c.fold(x); ok {
		return value, typeOf(x)
	}
	return types.Value{}, types.Invalid
}

func (c *checker) fold(x typed.Expr) (types.Value, bool) {
	if invalid(x) {
		return types.Value{}, false
	}
	switch x := x.(type) {
	case *typed.Const:
		return x.Value, true
	case *typed.Unary:
		operand, ok := c.fold(x.X)
		return c.folded(x, ok, func() (types.Value, error) { return ApplyUnary(x.Op, operand) })
	case *typed.Binary:
		return c.foldChain(x.Chain())
	case *typed.Ord:
		return c.fold(x.X)
	case *typed.RangeCheck:
		value, ok := c.fold(x.X)
		if ok && !x.Range.Contains(value.Int) {
			c.errorf(diag.Type, x.Span, "%s", x.Range.Outside(value.Int))
			ok = false
		}
		return value, ok
	case *typed.Char:
		text, ok := c.fold(x.String)
		if !ok {
			return text, false
		}
		index, ok := c.fold(x.Index)
		return c.folded(x, ok && c.afford(x, text), func() (types.Value, error) { return foldChar(text.Text, index.Int) })
	case *typed.Builtin:
		if x.Form.Eval != nil {
			var args [2]types.Value
			ok := true
			for i := 0; i < len(x.Args) && ok; i++ {
				args[i], ok = c.fold(x.Args[i])
			}
			return c.folded(x, ok && c.afford(x, args[0]), func() (types.Value, error) { return x.Form.Call(x.Name, args[0], args[1]) })
		}
	default:
	}
	c.errorf(diag.Type, spanOf(x), "%s is not a constant", c.quote(x)).
		WithHint(`this value must be known before anything runs; use numbers and names declared with "const"`)
	return types.Value{}, false
}

// folded runs compute if the operands of x are ok, and reports its error.
func (c *checker) folded(x typed.Expr, ok bool, compute func() (types.Value, error)) (types.Value, bool) {
	if !ok {
		return types.Value{}, false
	}
	value, err := compute()
	if err != nil {
		c.errorf(diag.Type, spanOf(x), "%v in this constant", err)
	}
	return value, err == nil
}

// afford counts an operand of x towards mostTextFolded, and reports whether that still holds.
func (c *checker) afford(x typed.Expr, operand types.Value) bool {
	before := c.textFolded
	if c.textFolded += len(operand.Text); before <= mostTextFolded && c.textFolded > mostTextFolded {
		c.errorf(diag.Type, spanOf(x), "the constants here work on more than 64 MiB of text").WithHint("use variables for such long strings")
	}
	return c.textFolded <= mostTextFolded
}

func (c *checker) foldChain(chain []*typed.Binary) (types.Value, bool) {
	left, ok := c.fold(chain[0].Left)
	for _, b := range chain {
		if !ok || b.Op == ast.And && left.Int == 0 || b.Op == ast.Or && left.Int != 0 {
			continue
		}
		var right types.Value
		right, ok = c.fold(b.Right)
		left, ok = c.folded(b, ok && c.afford(b, left) && c.afford(b, right), func() (types.Value, error) { return ApplyBinary(b.Op, typeOf(b.Left), left, right) })
	}
	return left, ok
}

// ApplyUnary works out op on a known value, as in a constant.
func ApplyUnary(op ast.Op, x types.Value) (types.Value, error) {
	switch op {
	case ast.Not:
		return types.Bool(x.Int == 0), nil
	case ast.Odd:
		return types.Bool(x.Int&1 != 0), nil
	case ast.ToReal:
		return types.Value{Real: float64(x.Int)}, nil
	}
	if x.Int == math.MinInt64 {
		return x, builtin.ErrOverflow
	}
	return types.Value{Int: -x.Int, Real: -x.Real}, nil
}

func foldChar(text string, index int64) (types.Value, error) {
	var count int64
	for _, char := range text {
		if count++; count == index {
			return types.Value{Text: string(char)}, nil
		}
	}
	return types.Value{}, fmt.Errorf("index %d is outside 1..%d", index, count)
}

// ApplyBinary works out op on two known values of type t, as in a constant.
func ApplyBinary(op ast.Op, t *types.Type, a, b types.Value) (types.Value, error) {
	switch {
	case op == ast.And:
		return types.Value{Int: a.Int & b.Int}, nil
	case op == ast.Or:
		return types.Value{Int: a.Int | b.Int}, nil
	case op.Compares() && t == types.Real:
		return types.Bool(holds(op, a.Real, b.Real)), nil
	case op.Compares():
		return types.Bool(holds(op, compare(a, b), 0)), nil
	case t == types.Real:
		return foldReals(op, a.Real, b.Real)
	case t != types.String:
		return foldIntegers(op, big.NewInt(a.Int), big.NewInt(b.Int))
	case len(a.Text)+len(b.Text) > longestJoinedConstant:
		return a, errors.New("a string grows past 64 KiB")
	}
	return types.Value{Text: a.Text + b.Text}, nil
}

// compare orders two integers, booleans or strings.
func compare(a, b types.Value) int {
	return cmp.Or(cmp.Compare(a.Int, b.Int), cmp.Compare(a.Text, b.Text))
}

func holds[T int | float64](op ast.Op, a, b T) bool {
	return [...]bool{
		ast.Equal: a == b, ast.NotEqual: a != b, ast.Less: a < b,
		ast.LessEqual: a <= b, ast.Greater: a > b, ast.GreaterEqual: a >= b,
	}[op]
}

func foldReals(op ast.Op, a, b float64) (types.Value, error) {
	if op == ast.Divide && b == 0 {
		return types.Value{}, errDivision
	}
	return types.Value{Real: [...]float64{ast.Add: a + b, ast.Subtract: a - b, ast.Multiply: a * b, ast.Divide: a / b}[op]}, nil
}

func foldIntegers(op ast.Op, a, b *big.Int) (types.Value, error) {
	if op.CanFail() && b.Sign() == 0 {
		return types.Value{}, errDivision
	}
	apply := [...]func(x, y *big.Int) *big.Int{ast.Add: a.Add, ast.Subtract: a.Sub, ast.Multiply: a.Mul, ast.Divide: a.Quo, ast.Mod: a.Rem}[op]
	if result := apply(a, b); result.IsInt64() {
		return types.Value{Int: result.Int64()}, nil
	}
	return types.Value{}, builtin.ErrOverflow
}
