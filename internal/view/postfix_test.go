package view_test

import (
	"context"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"pl0i/internal/ast"
	"pl0i/internal/text/diag"
	"pl0i/internal/text/source"
	"pl0i/internal/typed/builtin"
	"pl0i/internal/view"
)

func TestStackInstructionsRunAsTheProgramDoes(t *testing.T) {
	requireSameOutput(t, "postfix --addresses", (*machine).runInstructions)
}

var operatorOf = map[string]string{
	"PLUS": "+", "MINUS": "-", "TIMES": "*", "DIV": "/", "MOD": "mod", "AND": "and", "OR": "or",
	"EQ": "=", "NE": "<>", "LT": "<", "LE": "<=", "GT": ">", "GE": ">=", "CHAR": "char",
	"NEG": "uminus", "NOT": "not", "ODD": "odd", "TOREAL": "toreal",
}

// cell finds the variable at "3", or at "1,3" in the frame one block out.
func (f *frame) cell(operand string) *value {
	if outward, address, found := strings.Cut(operand, ","); found {
		for range atoi(outward) {
			f = f.outer
		}
		operand = address
	}
	if f.byAddress[atoi(operand)] == nil {
		f.byAddress[atoi(operand)] = &value{}
	}
	return f.byAddress[atoi(operand)]
}

type stack []value

func (s *stack) push(values ...value) { *s = append(*s, values...) }

func (s *stack) pop(n int) []value {
	top := slices.Clone((*s)[len(*s)-n:])
	*s = (*s)[:len(*s)-n]
	return top
}

func (m *machine) runInstructions(f *frame) value {
	var s stack
	for next := 0; next < len(f.code); {
		mnemonic, operand, _ := strings.Cut(f.code[next][1], " ")
		next++
		switch mnemonic {
		case "TC":
			if constant := f.variable(operand, nil); constant != nil {
				s.push(*constant)
			} else {
				s.push(m.literal(operand))
			}
		case "TA":
			s.push(value{target: f.cell(operand)})
		case "DR":
			s.push(m.fetch(s.pop(1)[0], atoi(operand)))
		case "ST":
			top := s.pop(2)
			m.store(top[0], top[1])
		case "KEEP":
			s.push(value{target: &s.pop(1)[0]})
		case "DUP":
			s.push(s[len(s)-1])
		case "DROP":
			s.pop(1)
		case "JU":
			next = atoi(operand)
		case "IFJ":
			if s.pop(1)[0].Cells[0] == 0 {
				next = atoi(operand)
			}
		case "CSUB", "VCALL":
			declared := m.routines[operand]
			if mnemonic == "VCALL" { // the note names the method
				declared = m.routines[f.code[next-1][2]]
			}
			args := s.pop(len(declared.Routine.Params))
			if result := m.call(m.callee(mnemonic == "VCALL", operand, args), args, f); declared.Routine.Result != nil {
				s.push(result)
			}
		case "UNDER":
			top := s.pop(atoi(operand) + 1)
			s.push(append(top[len(top)-1:], top[:len(top)-1]...)...)
		case "POST", "VPOST": // a statement has nothing under it
			delay := s.pop(1)[0]
			m.post(mnemonic == "VPOST", operand, s.pop(len(s)), delay.Cells[0])
		case "NEW":
			s.push(m.typeOperation("new", operand, value{}))
		case "TO", "IS", "AS", "CLASSNAME":
			s.push(m.typeOperation(strings.ToLower(mnemonic), operand, s.pop(1)[0]))
		case "ORD":
			s.push(m.builtin("ord", s.pop(1)))
		case "DISPOSE", "RUNEVENTS", "STOPEVENTS":
			m.command(strings.ToLower(mnemonic), s.pop(len(s)))
		case "RET":
			require.LessOrEqual(m.t, len(s), 1, "what is left on the stack")
			return append(s, value{})[0]
		case "FUN":
			s.push(m.builtin(operand, s.pop(len(builtin.Find(operand).Forms[0].Params))))
		case "READ":
			place := s.pop(1)[0]
			m.store(place, m.read(m.fetch(place, 0).Type))
		case "READLN":
			m.must(m.input.DropLine(context.Background()))
		case "WRITE", "WRITEW", "WRITED":
			m.write(s.pop(1 + slices.Index([]string{"WRITE", "WRITEW", "WRITED"}, mnemonic))...)
		case "WRITELN":
			m.must(m.output.EndStatement(false))
		case "NEG", "NOT", "ODD", "TOREAL":
			s.push(m.compute(operatorOf[mnemonic], s.pop(1)))
		default:
			s.push(m.compute(operatorOf[mnemonic], s.pop(2)))
		}
	}
	assert.Empty(m.t, s, "what is left on the stack")
	return value{}
}

func TestStepsEndInTheEnginesValueOrFailAsItDoes(t *testing.T) {
	g := &integerProgram{Rand: rand.New(rand.NewPCG(1, 0)), names: []string{"1", "2", "7", "maxint"}}
	failures := 0
	for i := range 300 {
		text := g.expression(4)
		if i%2 == 0 {
			text = g.condition(2)
		}
		subject := subjectOf(t, text)
		want, ended := sample{text: text}.run(t)
		steps, err := try(subject, "postfix --steps")
		require.Equal(t, ended, err == nil, "%s: %v", text, err)
		if !ended {
			failures++
			continue
		}
		rows := rowsOf(steps)
		assert.Equal(t, strings.TrimSpace(want), rows[len(rows)-1][2], text)

		var symbols []string
		for _, row := range rows {
			symbols = append(symbols, row[0])
		}
		if !strings.Contains(steps, "JZ") {
			assert.Equal(t, show(t, subject, "postfix"), strings.Join(symbols, " ")+"\n", text)
		}
	}
	assert.InDelta(t, 100, failures, 90, "both outcomes are tried")
}

func TestWrittenPostfixRunsAsItsStatementDoes(t *testing.T) {
	t.Parallel()
	compared := 0
	for seed := range uint64(60) {
		g := &integerProgram{Rand: rand.New(rand.NewPCG(seed, 1)), names: []string{"a", "b", "c"}}
		text := "var a, b, c, rounds; begin a := 5; b := -3; " + g.statement(2) + "; " + g.statement(1) + "; ! a, b, c end."
		want, ended := sample{text: text}.run(t)
		written := &source.Text{Content: show(t, subjectOf(t, text), "postfix")}
		rows, err := try(&view.Subject{Entries: []*ast.Entry{{Source: written}}}, "postfix --run")
		if !ended || err != nil && len(rowsOf(rows)) == 10_000 {
			continue
		}
		require.NoError(t, err, written.Content)
		var printed []string
		for _, row := range rowsOf(rows) {
			if value, prints := strings.CutPrefix(row[1], "print "); prints {
				printed = append(printed, value)
			}
		}
		compared++
		require.Equal(t, strings.Fields(want), printed, text)
	}
	assert.Greater(t, compared, 45)
}

// Any text is run, or refused with a place.
func FuzzWrittenPostfix(f *testing.F) {
	for _, seed := range []string{"5 3 2*+", "x 1 := L: x L JZ", "+", "1 2 :=", "v 1 [] 2.5 :=", "r .s 'a' += r .s 1 []", "9 JMP", "v v :=", "'a' 1 -", "2 sqrt 1 max", "v not", "1 # 'x"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		subject := subjectOf(t, "var v[2]; r: record s: string end; .")
		subject.Entries = []*ast.Entry{{Source: &source.Text{Content: text}}}
		if _, err := try(subject, "postfix --run"); err != nil {
			assert.Len(t, diag.From(err), 1)
		}
	})
}
