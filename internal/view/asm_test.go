package view_test

import (
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// runAssembler is the one-register machine. It returns the numbers that it puts out.
func runAssembler(t *testing.T, listing string, input []int64) []string {
	lines := strings.Split(strings.TrimSpace(listing), "\n")
	memory := map[string]int64{}
	valueOf := func(operand string) int64 {
		if operand == "AX" || operand[0] == '[' {
			return memory[operand]
		}
		n, err := strconv.ParseInt(operand, 10, 64)
		require.NoError(t, err)
		return n
	}
	var output []string
	var less, equal bool
	for next, steps := 0, 0; next < len(lines); steps++ {
		require.Less(t, steps, 100_000, "it does not end")
		words := strings.Fields(strings.Replace(lines[next], ",", "", 1))
		next++
		jumps := map[string]bool{"JMP": true, "JE": equal, "JNE": !equal, "JL": less, "JGE": !less, "JLE": less || equal, "JG": !less && !equal}
		if taken, isJump := jumps[words[0]]; isJump {
			if taken {
				next = slices.Index(lines, words[1]+":")
			}
			continue
		}
		if len(words) == 3 {
			require.True(t, words[1] == "AX" || words[0] == "MOV" && words[2] == "AX", "%v does not use the register", words)
		}
		switch words[0] {
		case "MOV":
			memory[words[1]] = valueOf(words[2])
		case "ADD":
			memory["AX"] += valueOf(words[2])
		case "SUB":
			memory["AX"] -= valueOf(words[2])
		case "MUL":
			memory["AX"] *= valueOf(words[1])
		case "DIV":
			memory["AX"] /= valueOf(words[1])
		case "CMP":
			less, equal = memory["AX"] < valueOf(words[2]), memory["AX"] == valueOf(words[2])
		case "IN":
			memory["AX"], input = input[0], input[1:]
		case "OUT":
			output = append(output, fmt.Sprint(memory["AX"]))
		default:
			require.True(t, strings.HasSuffix(words[0], ":"), "it came to %v", words)
		}
	}
	return output
}

// An integerProgram makes random text of the kind that the assembler covers.
type integerProgram struct {
	*rand.Rand
	names []string // of the operands
	loops int
}

func (g *integerProgram) oneOf(choices ...string) string { return choices[g.IntN(len(choices))] }

func (g *integerProgram) expression(depth int) string {
	switch choice := g.IntN(12); {
	case depth == 0 || choice < 2:
		return g.oneOf(g.oneOf(g.names...), g.oneOf(g.names...), strconv.Itoa(1+g.IntN(30)))
	case choice == 2:
		return "(-" + g.expression(depth-1) + ")"
	case choice < 5: // the divisor is odd, so never 0
		return "(" + g.expression(depth-1) + g.oneOf(" / ", " mod ") + g.oneOf("3", "(2 * "+g.expression(depth-1)+" + 1)") + ")"
	}
	return "(" + g.expression(depth-1) + g.oneOf(" + ", " - ", " - ", " * ") + g.expression(depth-1) + ")"
}

func (g *integerProgram) condition(depth int) string {
	switch choice := g.IntN(10); {
	case choice == 0:
		return g.oneOf("true", "false", "odd "+g.expression(2), "odd "+g.expression(2))
	case depth == 0 || choice < 4:
		return g.expression(2) + g.oneOf(" = ", " # ", " < ", " <= ", " > ", " >= ") + g.expression(2)
	case choice == 4:
		return "not (" + g.condition(depth-1) + ")"
	}
	return g.condition(depth-1) + g.oneOf(" and ", " or ") + "(" + g.condition(depth-1) + ")"
}

func (g *integerProgram) statement(depth int) string {
	variable := g.oneOf(g.names...)
	if depth == 0 {
		if g.loops > 0 && g.IntN(4) == 0 {
			return "if " + g.condition(0) + " then " + g.oneOf("break", "continue")
		}
		return g.oneOf("! "+g.expression(5), variable+g.oneOf(" := ", " += ", " -= ")+g.expression(3)+" mod 50")
	}
	switch g.IntN(6) {
	case 0:
		return "while " + g.condition(1) + " do begin " + g.loopBody(depth-1) + " end"
	case 1:
		return "repeat " + g.loopBody(depth-1) + " until " + g.condition(1)
	case 2:
		bounds := g.expression(1) + " mod 5" + g.oneOf(" to ", " downto ") + g.expression(1) + " mod 5"
		return "for " + variable + " := " + bounds + " do begin " + g.loopBody(depth-1) + " end"
	case 3:
		return fmt.Sprintf("case %s of 0, 2: ! 0; -9..-1: begin %s end; else %s end", g.expression(1), g.statement(depth-1), g.statement(0))
	}
	return "if " + g.condition(2) + " then begin " + g.statement(depth-1) + " end" + g.oneOf("", " else "+g.statement(depth-1))
}

func (g *integerProgram) loopBody(depth int) string {
	g.loops++
	defer func() { g.loops-- }()
	return "rounds++; if rounds > 20 then break; " + g.statement(depth) + "; " + g.statement(0)
}

func TestAssemblerRunsAsTheProgramDoes(t *testing.T) {
	t.Parallel()
	compared := 0
	for seed := range uint64(120) {
		g := &integerProgram{Rand: rand.New(rand.NewPCG(seed, 0)), names: []string{"a", "b", "c", "T1"}}
		text := "var a, b, c, T1, rounds; begin ? a, b, c"
		for depth := range 6 {
			text += ";\n" + g.statement(depth%3)
		}
		text += "; ! a, b, c, T1 end."
		want, ended := sample{text: text, input: "5 -3 12"}.run(t)
		if ended { // and did not overflow
			compared++
			listing := show(t, subjectOf(t, text), "asm")
			require.Equal(t, strings.Fields(want), runAssembler(t, listing, []int64{5, -3, 12}), text)
		}
	}
	assert.Greater(t, compared, 90)
}

func TestAssemblerUsesFewTemporaries(t *testing.T) {
	temporary := regexp.MustCompile(`\[T\d+]`)
	for text, want := range map[string]int{
		"a + (b + (c + (d + e)))":                         0,
		"a - (b - (c - d * e))":                           0,
		"(a + b) / c":                                     0,
		"a mod b":                                         0,
		"a / (b + c)":                                     1,
		"(a + b) mod c":                                   1,
		"a * b + c * d + e * f + g * h":                   1,
		"a * b - (c * d - (e * f - g * h))":               1,
		"(a * b + c * d) * (e * f + g * h)":               2,
		"((a * b + c * d) * (e * f + g * h)) / (i + j)":   2,
		"((a * b + c * d) * (e * f + g * h)) mod (i + j)": 2,
	} {
		names := temporary.FindAllString(show(t, subjectOf(t, text), "asm"), -1)
		slices.Sort(names)
		assert.Len(t, slices.Compact(names), want, text)
	}
}
