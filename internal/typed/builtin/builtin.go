// Package builtin declares the functions, constants and types that every
// program starts with. The checker, both machines, help and completion all
// read this one table.
package builtin

import (
	"errors"
	"fmt"
	"math"
	"strings"
	"unicode/utf8"

	"pl0i/internal/text/source"
	"pl0i/internal/typed/types"
)

// A Builtin is a routine if it has Forms or a Usage, a constant if it has a
// Value, and otherwise the name of Type.
type Builtin struct {
	Name  string
	Forms []Form
	// Usage shows the call of one that has no Forms, as it takes many types or gives no value.
	Usage string
	// Yields says that a view takes the bare name for a variable, as it is a likely one.
	Yields bool
	Type   *types.Type
	Value  *types.Value
	// Referent is what a "^" before the name of a type points to.
	Referent *types.Referent
}

// A Form is one way to call a function. The first that fits the arguments is taken.
type Form struct {
	Params []*types.Type
	Result *types.Type
	// Eval takes up to two arguments. It is nil for a function that asks the machine.
	Eval func(a, b types.Value) (types.Value, error)
}

type value = types.Value

// ErrOverflow reports an integer result that does not fit in 64 bits.
var ErrOverflow = errors.New("integer overflow")

var table = []Builtin{
	{Name: "abs", Forms: []Form{one(types.Integer, types.Integer, absInteger), total(math.Abs)}},
	{Name: "min", Forms: extreme(func(a, b int64) int64 { return min(a, b) }, math.Min)},
	{Name: "max", Forms: extreme(func(a, b int64) int64 { return max(a, b) }, math.Max)},
	{Name: "sqr", Forms: []Form{one(types.Integer, types.Integer, sqrInteger), total(func(x float64) float64 { return x * x })}},
	{Name: "sqrt", Forms: []Form{partial(math.Sqrt, func(x float64) bool { return x >= 0 }, "a number that is not negative")}},
	{Name: "sin", Forms: []Form{partial(math.Sin, finite, "a finite number")}},
	{Name: "cos", Forms: []Form{partial(math.Cos, finite, "a finite number")}},
	{Name: "arctan", Forms: []Form{total(math.Atan)}},
	{Name: "exp", Forms: []Form{total(math.Exp)}},
	{Name: "ln", Forms: []Form{partial(math.Log, func(x float64) bool { return x > 0 }, "a number above zero")}},
	{Name: "trunc", Forms: toInteger(math.Trunc)},
	{Name: "round", Forms: toInteger(math.Round)},
	{Name: "length", Forms: []Form{one(types.String, types.Integer, length)}},
	{Name: "ord", Forms: []Form{one(types.String, types.Integer, ord), one(types.Boolean, types.Integer, same)}},
	{Name: "chr", Forms: []Form{one(types.Integer, types.String, chr)}},
	{Name: "str", Forms: []Form{Str(types.Integer), Str(types.Real), Str(types.Boolean), Str(types.String)}},
	{Name: "eof", Forms: []Form{{Result: types.Boolean}}},
	{Name: "succ", Usage: "succ(x)", Yields: true},
	{Name: "pred", Usage: "pred(x)", Yields: true},
	{Name: "low", Usage: "low(x)", Yields: true},
	{Name: "high", Usage: "high(x)", Yields: true},
	{Name: "new", Usage: "new(p)", Yields: true},
	{Name: "dispose", Usage: "dispose(p)", Yields: true},
	{Name: "runevents", Usage: "runevents()", Yields: true},
	{Name: "stopevents", Usage: "stopevents()", Yields: true},
	{Name: "now", Yields: true, Forms: []Form{{Result: types.Integer}}},
	{Name: "pending", Yields: true, Forms: []Form{{Result: types.Integer}}},
	{Name: "maxint", Type: types.Integer, Value: &value{Int: math.MaxInt64}},
	{Name: "pi", Type: types.Real, Value: &value{Real: math.Pi}},
	{Name: "true", Type: types.Boolean, Value: &value{Int: 1}},
	{Name: "false", Type: types.Boolean, Value: &value{}},
	{Name: "nil", Type: types.Nil, Value: &value{}},
	typeName(types.TObject),
	typeName(types.Integer),
	typeName(types.Real),
	typeName(types.Boolean),
	typeName(types.String),
}

// Find returns the built-in of that name in any letter case, or nil.
func Find(name string) *Builtin {
	for i := range table {
		if strings.EqualFold(table[i].Name, name) {
			return &table[i]
		}
	}
	return nil
}

// Names returns the name of every built-in.
func Names() []string {
	names := make([]string, len(table))
	for i, b := range table {
		names[i] = b.Name
	}
	return names
}

// IsType reports whether b names a type.
func (b *Builtin) IsType() bool { return b.Type != nil && b.Value == nil }

// IsRoutine reports whether b can be called.
func (b *Builtin) IsRoutine() bool { return b.Type == nil }

// Signature writes a form as a declaration would, as in "sqrt(real): real".
func (f *Form) Signature(name string) string {
	params := make([]string, len(f.Params))
	for i, t := range f.Params {
		params[i] = t.String()
	}
	return fmt.Sprintf("%s(%s): %s", name, strings.Join(params, ", "), f.Result)
}

// Call evaluates the form. An error shows the call with its arguments.
func (f *Form) Call(name string, a, b types.Value) (types.Value, error) {
	result, err := f.Eval(a, b)
	if err != nil {
		err = fmt.Errorf("%s(%s): %w", name, source.Shorten(f.Params[0].Describe(a), 40), err)
	}
	return result, err
}

func typeName(t *types.Type) Builtin {
	return Builtin{Name: t.Name, Type: t, Referent: &types.Referent{Name: t.Name, Type: t}}
}

func one(param, result *types.Type, eval func(value) (value, error)) Form {
	return Form{[]*types.Type{param}, result, func(a, _ value) (value, error) { return eval(a) }}
}

func total(f func(float64) float64) Form {
	return one(types.Real, types.Real, func(a value) (value, error) { return value{Real: f(a.Real)}, nil })
}

func partial(f func(float64) float64, inDomain func(float64) bool, domain string) Form {
	return one(types.Real, types.Real, func(a value) (value, error) {
		if !inDomain(a.Real) {
			return value{}, errors.New("it needs " + domain)
		}
		return value{Real: f(a.Real)}, nil
	})
}

func finite(x float64) bool { return math.Abs(x) <= math.MaxFloat64 }

func extreme(ofIntegers func(a, b int64) int64, ofReals func(a, b float64) float64) []Form {
	return []Form{
		{[]*types.Type{types.Integer, types.Integer}, types.Integer, func(a, b value) (value, error) { return value{Int: ofIntegers(a.Int, b.Int)}, nil }},
		{[]*types.Type{types.Real, types.Real}, types.Real, func(a, b value) (value, error) { return value{Real: ofReals(a.Real, b.Real)}, nil }},
	}
}

// toInteger takes an integer as it is, since a real would lose its last digits.
func toInteger(whole func(float64) float64) []Form {
	return []Form{one(types.Integer, types.Integer, same), one(types.Real, types.Integer, func(a value) (value, error) {
		if x := whole(a.Real); x >= -(1<<63) && x < 1<<63 {
			return value{Int: int64(x)}, nil
		}
		return value{}, errors.New("the result is out of the range of an integer")
	})}
}

func same(a value) (value, error) { return a, nil }

func absInteger(a value) (value, error) {
	if a.Int == math.MinInt64 {
		return value{}, ErrOverflow
	}
	return value{Int: max(a.Int, -a.Int)}, nil
}

func sqrInteger(a value) (value, error) {
	const largestRoot = 3037000499
	if a.Int > largestRoot || a.Int < -largestRoot {
		return value{}, ErrOverflow
	}
	return value{Int: a.Int * a.Int}, nil
}

func length(a value) (value, error) { return value{Int: int64(utf8.RuneCountInString(a.Text))}, nil }

func ord(a value) (value, error) {
	r, size := utf8.DecodeRuneInString(a.Text)
	if size == 0 || size < len(a.Text) {
		return value{}, errors.New("it needs a string of one character")
	}
	return value{Int: int64(r)}, nil
}

func chr(a value) (value, error) {
	if a.Int < 0 || a.Int > utf8.MaxRune || !utf8.ValidRune(rune(a.Int)) {
		return value{}, errors.New("no character has this code")
	}
	return value{Text: string(rune(a.Int))}, nil
}

// Str returns the form of "str" that takes a t.
func Str(t *types.Type) Form {
	return one(t, types.String, func(a value) (value, error) { return value{Text: t.Format(a)}, nil })
}
