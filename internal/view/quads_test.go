package view_test

import (
	"context"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"pl0i/internal/ast"
	"pl0i/internal/typed/builtin"
)

func TestQuadruplesRunAsTheProgramDoes(t *testing.T) {
	requireSameOutput(t, "quads", runAsQuadruples, objectSamples(4)...)
}

func runAsQuadruples(m *machine, f *frame) value {
	return m.runQuadruples(f, func(row []string) quadruple { return quadruple{row[1], row[2], row[3], row[4]} })
}

func TestTriplesRunAsTheProgramDoes(t *testing.T) {
	requireSameOutput(t, "triples", func(m *machine, f *frame) value { return m.runQuadruples(f, fromTriple) })
}

type quadruple struct{ op, first, second, result string }

func fromTriple(row []string) quadruple {
	op, first, second := row[1], row[2], row[3]
	switch op {
	case ":=", "store":
		return quadruple{op: op, first: second, result: first}
	case "JMP":
		return quadruple{op: op, result: first}
	case "JIF", "JIT":
		return quadruple{op: op, first: first, result: second}
	}
	return quadruple{op, first, second, "(" + row[0] + ")"}
}

var (
	binaryOperators = map[string]ast.Op{
		"+": ast.Add, "-": ast.Subtract, "*": ast.Multiply, "/": ast.Divide, "div": ast.Divide, "mod": ast.Mod, "and": ast.And, "or": ast.Or,
		"=": ast.Equal, "<>": ast.NotEqual, "<": ast.Less, "<=": ast.LessEqual, ">": ast.Greater, ">=": ast.GreaterEqual,
	}
	unaryOperators = map[string]ast.Op{"uminus": ast.Negate, "not": ast.Not, "odd": ast.Odd, "toreal": ast.ToReal}
)

// variable finds a name from f outwards, and a temporary only in f.
func (f *frame) variable(name string, temporaries map[string]*value) *value {
	if temporaries[name] != nil {
		return temporaries[name]
	}
	for f != nil && f.byName[name] == nil {
		f = f.outer
	}
	if f == nil {
		return nil
	}
	return f.byName[name]
}

func (m *machine) runQuadruples(f *frame, decode func(row []string) quadruple) value {
	temporaries := map[string]*value{}
	get := func(operand string) value {
		if name, found := strings.CutPrefix(operand, "&"); found {
			return value{target: f.variable(name, temporaries)}
		}
		if variable := f.variable(operand, temporaries); variable != nil {
			return variable.copied()
		}
		return m.literal(operand)
	}
	set := func(name string, v value) {
		if variable := f.variable(name, nil); variable != nil {
			m.store(value{target: variable}, v)
		} else {
			temporaries[name] = &v
		}
	}
	var params, decimals []value
	var delay int64
	for next := 1; next <= len(f.code); {
		q := decode(f.code[next-1])
		next++
		operands := func() []value {
			var given []value
			for _, operand := range []string{q.first, q.second} {
				if operand != "" {
					given = append(given, get(operand))
				}
			}
			return given
		}
		switch q.op {
		case ":=":
			set(q.result, get(q.first))
		case "load":
			set(q.result, m.fetch(get(q.first), atoi(q.second)))
		case "store":
			m.store(get(q.result), get(q.first))
		case "JMP":
			next = atoi(q.result)
		case "JIF", "JIT":
			if (get(q.first).Cells[0] != 0) == (q.op == "JIT") {
				next = atoi(q.result)
			}
		case "param":
			params = append(params, get(q.first))
		case "call", "vcall":
			require.Len(m.t, params, atoi(q.second))
			set(q.result, m.call(m.callee(q.op == "vcall", q.first, params), params, f))
			params = nil
		case "after":
			delay = get(q.first).Cells[0]
		case "post", "vpost":
			m.post(q.op == "vpost", q.first, params, delay)
			params, delay = nil, 0
		case "new":
			set(q.result, m.typeOperation(q.op, q.first, value{}))
		case "to", "is", "as", "classname":
			set(q.result, m.typeOperation(q.op, q.second, get(q.first)))
		case "dispose", "runevents", "stopevents":
			m.command(q.op, operands())
		case "return":
			return append(operands(), value{})[0]
		case "read":
			set(q.result, m.read(m.named[q.first]))
		case "readln":
			m.must(m.input.DropLine(context.Background()))
		case "fixed":
			set(q.result, get(q.first))
			decimals = []value{get(q.second)}
		case "write":
			m.write(append(operands(), decimals...)...)
			decimals = nil
		case "writeln":
			m.must(m.output.EndStatement(false))
		default:
			set(q.result, m.compute(q.op, operands()))
		}
	}
	return value{}
}

func (m *machine) compute(op string, args []value) value {
	switch {
	case binaryOperators[op] != ast.NoOp:
		return m.binary(binaryOperators[op], args[0], args[1])
	case unaryOperators[op] != ast.NoOp:
		return m.unary(unaryOperators[op], args[0])
	case op == "char":
		return m.char(args[0], args[1])
	case builtin.Find(op) == nil:
		m.t.Fatalf("it came to %q", op)
	}
	return m.builtin(op, args)
}
