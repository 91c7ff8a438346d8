package attribute

import (
	"encoding/xml"
	"fmt"
	"math/rand/v2"
	"os"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func example(t *testing.T, name string) string {
	content, err := os.ReadFile("../../../examples/grammars/" + name)
	require.NoError(t, err)
	return string(content)
}

func output(t *testing.T, tr trial) string {
	printed, err := tr.run(t.Context())
	require.NoError(t, err, tr.text)
	return printed
}

// randomSum returns an expression with its value, worked out as it is written down.
func randomSum(random *rand.Rand, depth int) (text string, value int) {
	text, value = randomProduct(random, depth)
	for range random.IntN(3) {
		right, operand := randomProduct(random, depth)
		if random.IntN(2) == 0 {
			text, value = text+" + "+right, value+operand
		} else {
			text, value = text+" - "+right, value-operand
		}
	}
	return text, value
}

func randomProduct(random *rand.Rand, depth int) (text string, value int) {
	for i := range 1 + random.IntN(3) {
		operand := random.IntN(10)
		right := strconv.Itoa(operand)
		if depth > 0 && random.IntN(3) == 0 {
			right, operand = randomSum(random, depth-1)
			right = "(" + right + ")"
		}
		switch {
		case i == 0:
			text, value = right, operand
		case operand != 0 && random.IntN(2) == 0:
			text, value = text+"/"+right, value/operand
		default:
			text, value = text+"*"+right, value*operand
		}
	}
	return text, value
}

// runQuadruples returns what they leave in x.
func runQuadruples(listing string) int {
	values := map[string]int{}
	operand := func(place string) int {
		if n, err := strconv.Atoi(place); err == nil {
			return n
		}
		return values[place]
	}
	for line := range strings.Lines(listing) {
		_, quadruple, _ := strings.Cut(strings.TrimSuffix(line, ")\n"), "(")
		parts := strings.Split(quadruple, ", ")
		result, right := operand(parts[1]), operand(parts[2])
		switch parts[0] {
		case "+":
			result += right
		case "-":
			result -= right
		case "*":
			result *= right
		case "/":
			result /= right
		case "neg":
			result = -result
		}
		values[parts[3]] = result
	}
	return values["x"]
}

func TestEveryExampleComputesAlike(t *testing.T) {
	random := rand.New(rand.NewPCG(8, 8))
	for range 30 {
		text, value := randomSum(random, 2)
		for name, frame := range map[string]string{
			"calculator-ll.attr": "--(%s)",
			"calculator-lr.attr": "--(%s)",
			"rectangles.attr":    "var x; begin x := %s; write(x); end.",
			"robot.attr":         "beginvar x endvar beginprog x = %s; message [x] endprog",
		} {
			printed := output(t, trial{grammar: example(t, name), text: fmt.Sprintf(frame, text)})
			assert.Equal(t, fmt.Sprintln(value), strings.TrimPrefix(printed, "message "), "%s in %s", text, name)
		}
		listing := output(t, trial{grammar: example(t, "quadruples.attr"), text: "y := " + text + "; x := -y;"})
		assert.Equal(t, -value, runQuadruples(listing), text)
	}
}

func TestSamples(t *testing.T) {
	assert.Equal(t, "rect 0 0 7 7\nrect 9 0 14 1\n11\n",
		output(t, trial{grammar: example(t, "rectangles.attr"), text: example(t, "rectangles.txt"), input: "7"}))
	assert.Equal(t, "at 3 0\nfacing north\nblocked\nat 3 5\nfacing east\nwait 2\nmessage 8\n",
		output(t, trial{grammar: example(t, "robot.attr"), text: example(t, "robot.txt")}))
}

func TestRulesOfTheLittleLanguages(t *testing.T) {
	for _, c := range []struct{ grammar, text, printed, failure string }{
		{"calculator-ll.attr", "1 + 4 / (2 - 2)", "", "division by zero"},
		{"calculator-lr.attr", "1 + 4 / (2 - 2)", "", "t:1:5: runtime error: division by zero"},
		{"rectangles.attr", "VAR Ab, c,; Begin aB := 2; WRITE(ab + c); end.", "2\n", ""},
		{"rectangles.attr", "var a; begin if 1 = 2 then if 1 = 1 then begin read(a); a := 1 / 0; write(1); end; write(a); end.", "0\n", ""},
		{"rectangles.attr", "var a, A; begin end.", "", `t:1:8: runtime error: "a" is declared twice`},
		{"rectangles.attr", "var; begin write(1); write(b); end.", "1\n", `t:1:28: runtime error: "b" is not declared`},
		{"rectangles.attr", "var; begin write(1 / 0); end.", "", "t:1:20: runtime error: division by zero"},
		{"rectangles.attr", "var; begin write(1) end.", "1\n", `t:1:21: syntax error: expected ";", found "end"`},
		{"robot.attr", "beginvar a endvar beginprog go [9]; go [1]; go [0-4]; right; go [1]; right; go [6]; go [5] endprog",
			"at 9 0\nblocked\nat 5 0\nfacing south\nblocked\nfacing west\nblocked\nat 0 0\n", ""},
		{"robot.attr", "beginvar a, b, a endvar beginprog left endprog", "", `t:1:16: runtime error: "a" is declared twice`},
		{"robot.attr", "beginvar a endvar beginprog left; b = 1 endprog", "facing north\n", `t:1:35: runtime error: "b" is not declared`},
		{"robot.attr", "beginvar a endvar beginprog go [1 / a] endprog", "", "t:1:33: runtime error: division by zero"},
		{"robot.attr", "beginvar a endvar beginprog left; endprog", "facing north\n", "t:1:35: syntax error"},
	} {
		printed, err := trial{grammar: example(t, c.grammar), text: c.text}.run(t.Context())
		if assert.Equal(t, c.printed, printed, c.text); c.failure == "" {
			assert.NoError(t, err, c.text)
		} else {
			assert.ErrorContains(t, err, c.failure, c.text)
		}
	}
}

func TestRectanglesAsSVG(t *testing.T) {
	type rectangle struct {
		X      int `xml:"x,attr"`
		Y      int `xml:"y,attr"`
		Width  int `xml:"width,attr"`
		Height int `xml:"height,attr"`
	}
	var picture struct {
		ViewBox    string      `xml:"viewBox,attr"`
		Rectangles []rectangle `xml:"g>rect"`
	}
	tr := trial{grammar: example(t, "rectangles.attr"), text: "var; begin rect(1, 2, 3, 4); write(0 - 5); rect(9, 9, 0 - 2, 0 - 1); end.", presets: []string{"svg=true"}}
	require.NoError(t, xml.Unmarshal([]byte(output(t, tr)), &picture))
	assert.Equal(t, []rectangle{{1, 2, 3, 4}, {7, 8, 2, 1}}, picture.Rectangles)
	assert.Equal(t, "0 1 10 9", picture.ViewBox)

	tr.text, picture.Rectangles = example(t, "house.txt"), nil
	require.NoError(t, xml.Unmarshal([]byte(output(t, tr)), &picture))
	assert.Len(t, picture.Rectangles, 6)
}

func TestRobotAsSVG(t *testing.T) {
	type path struct {
		Outline   string `xml:"d,attr"`
		Transform string `xml:"transform,attr"`
	}
	var picture struct {
		Steps  []path `xml:"g>path"`
		Others []path `xml:"path"`
	}
	tr := trial{grammar: example(t, "robot.attr"), text: "beginvar a endvar beginprog go [1]; left; go [1] endprog", presets: []string{"draw=svg"}}
	printed := output(t, tr)
	require.True(t, strings.HasPrefix(printed, "<svg "))
	require.NoError(t, xml.Unmarshal([]byte(printed), &picture))
	assert.Equal(t, []path{{Outline: "M50 390 h40"}, {Outline: "M90 390 v-40"}}, picture.Steps)
	assert.Equal(t, "translate(90 350) rotate(-90)", picture.Others[len(picture.Others)-1].Transform)
}

func TestRectanglesLoopInTheBooksOwnWords(t *testing.T) {
	rules, err := os.ReadFile("../../../examples/grammars/rectangles.attr")
	require.NoError(t, err)
	printed, err := trial{grammar: string(rules), input: "3", text: `var n, i, j; begin cti(n);
		while i < n do begin j := 0; while j < i do begin obdelnik(i, j, 1, 1); j := j + 1; end; i := i + 1; end;
		jestli n = 0 pak while 0 < 1 do pis(0); pis(i); end.`}.run(t.Context())
	require.NoError(t, err)
	assert.Equal(t, "rect 1 0 1 1\nrect 2 0 1 1\nrect 2 1 1 1\n3\n", printed)
}
