package pmachine

import (
	"cmp"
	"fmt"
	"math"
	"math/bits"

	"pl0i/internal/pcode"
	"pl0i/internal/typed/types"
)

const overflowHint = "an integer has 64 bits; a real goes further"

func realCell(x float64) int64  { return int64(math.Float64bits(x)) }
func realIn(cell int64) float64 { return math.Float64frombits(uint64(cell)) }

func add(a, b int64) (sum int64, fits bool) { return a + b, (a+b > a) == (b > 0) }

func multiply(a, b int64) (product int64, fits bool) {
	high, low := bits.Mul64(uint64(a), uint64(b))
	signedHigh := int64(high) - (a>>63)&b - (b>>63)&a
	return int64(low), signedHigh == int64(low)>>63
}

func compare[T cmp.Ordered](operation int64, a, b T) int64 {
	var holds bool
	switch operation {
	case pcode.Equal:
		holds = a == b
	case pcode.NotEqual:
		holds = a != b
	case pcode.Less:
		holds = a < b
	case pcode.GreaterEqual:
		holds = a >= b
	case pcode.Greater:
		holds = a > b
	default:
		holds = a <= b
	}
	return types.Bool(holds).Int
}

// operate is OPR.
func (m *Machine) operate(operation int64) error {
	switch operation {
	case pcode.Negate:
		if m.top(0) == math.MinInt64 {
			return advise(overflowHint, "integer overflow: -(%d)", m.top(0))
		}
		m.replace(1, -m.top(0))
	case m.Program.Style.Odd():
		m.replace(1, m.top(0)&1)
	case pcode.Write:
		return m.put(types.Integer, 0)
	case pcode.NewLine:
		return m.options.Output.EndStatement(false)
	case pcode.Read:
		return m.read(types.Integer)
	case pcode.Add, pcode.Subtract, pcode.Multiply, pcode.Divide, m.Program.Style.Mod():
		result, err := calculate(operation, m.top(1), m.top(0))
		if err == nil {
			m.replace(2, result)
		}
		return err
	default:
		m.replace(2, compare(operation, m.top(1), m.top(0)))
	}
	return nil
}

func calculate(operation, a, b int64) (result int64, err error) {
	sign, fits := "mod", b != 0
	switch operation {
	case pcode.Add:
		sign = "+"
		result, fits = add(a, b)
	case pcode.Subtract:
		sign, result, fits = "-", a-b, (a-b < a) == (b > 0)
	case pcode.Multiply:
		sign = "*"
		result, fits = multiply(a, b)
	case pcode.Divide:
		if sign = "/"; fits {
			result, fits = a/b, a != math.MinInt64 || b != -1
		}
	default:
		if fits {
			result = a % b
		}
	}
	switch {
	case fits:
		return result, nil
	case b == 0:
		return 0, fmt.Errorf("division by zero: %d %s 0", a, sign)
	}
	return 0, advise(overflowHint, "integer overflow: %d %s %d", a, sign, b)
}

// operateOnReals is FOP.
func (m *Machine) operateOnReals(operation int64) error {
	b := realIn(m.top(0))
	if operation == pcode.Negate {
		m.replace(1, realCell(-b))
		return nil
	}
	switch a := realIn(m.top(1)); operation {
	case pcode.Add:
		m.replace(2, realCell(a+b))
	case pcode.Subtract:
		m.replace(2, realCell(a-b))
	case pcode.Multiply:
		m.replace(2, realCell(a*b))
	case pcode.Divide:
		if b == 0 {
			return fmt.Errorf("division by zero: %s / 0.0", types.Real.Format(types.Value{Real: a}))
		}
		m.replace(2, realCell(a/b))
	default:
		m.replace(2, compare(operation, a, b))
	}
	return nil
}

// give pops n cells and pushes a scalar.
func (m *Machine) give(n int, t *types.Type, value types.Value) (err error) {
	cell := value.Int
	switch t {
	case types.Real:
		cell = realCell(value.Real)
	case types.String:
		if cell, err = m.newString(value.Text); err != nil {
			return err
		}
	}
	m.replace(n, cell)
	return nil
}

// builtin is FUN.
func (m *Machine) builtin(function *pcode.Operand) error {
	form := function.Form
	var args [2]types.Value
	for i, t := range form.Params {
		address := m.T - len(form.Params) + i
		if t == types.String {
			s, err := m.strings.find(m.cells[address])
			if err != nil {
				return err
			}
			if function.Text == "length" { // known without counting
				return m.give(1, types.Integer, types.Value{Int: int64(s.length)})
			}
			m.work += len(s.text)
		}
		args[i] = m.operand(t, address).Scalar()
	}
	var result types.Value
	var err error
	switch {
	case function.Text == "now":
		result.Int = m.queue.Now() - m.epoch
	case function.Text == "pending":
		result.Int = int64(m.Pending())
	case form.Eval == nil:
		result, err = m.fromInput(func() (types.Value, error) {
			atEnd, err := m.options.Input.AtEnd(m.ctx)
			return types.Bool(atEnd), err
		})
	default:
		result, err = form.Call(function.Text, args[0], args[1])
	}
	if err != nil {
		return err
	}
	return m.give(len(form.Params), form.Result, result)
}
