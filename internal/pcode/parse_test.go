package pcode_test

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"pl0i/internal/pcode"
	"pl0i/internal/pcode/pmachine"
	"pl0i/internal/runtime/textio"
	"pl0i/internal/text/diag"
	"pl0i/internal/text/source"
	"pl0i/internal/text/style"
)

// textOf takes a listing whose lines are parted by " / ".
func textOf(lines string) *source.Text {
	return &source.Text{Name: "s", FirstLine: 1, Content: strings.ReplaceAll(lines, " / ", "\n")}
}

func parse(t testing.TB, lines string) (*pcode.Program, error) {
	return pcode.Parse(t.Context(), textOf(lines), nil)
}

// run runs program for some thousands of instructions at most.
func run(t testing.TB, program *pcode.Program, input string) (string, error) {
	var out strings.Builder
	output := textio.NewOutput(&out)
	machine := pmachine.New(pmachine.Options{Input: &textio.Input{Lines: textOf(input).Lines()}, Output: output, MaxMemory: 1 << 16})
	machine.Load(program)
	steps := 0
	err := machine.Run(t.Context(), func() bool {
		steps++
		return steps == 5000
	})
	require.NoError(t, output.Flush())
	return out.String(), err
}

func TestSpellingsOfOneListing(t *testing.T) {
	const want = "0 JMP 0 1\n1 INT 0 4\n2 LIT 0 -5\n3 OPR 0 0\n"
	for _, lines := range []string{
		"jmp 0 1 / int 0 4 / lit 0 -5 / opr 0 0",
		"0: JMP 0,1 / 1: INC 0, 4 / 2: LIT 0 , -5 / 3: OPR 0,0\r\n",
		"*** PL/0 code *** / Line\tOP\tL\tM / ====== / 0 JMP 0 1 / 1 INT 0 4 / Line\tOP\tL\tM / 2 LIT 0 -5 / 3 OPR 0 0 / |---|---|",
		"(jmp,0,1) / (ing,0,4) / (lit,0,-5) / (opr,0,0)",
		"[0]\tJMP\t0\t1 / 001| Int 0 4 / 2. lit 0 -5 /   3OPR0 0",
		"; a / JMP 0 1 # b /  / INT 0 4 // c / &STK / LIT 0 -5 ; it's / OPR 0 0",
		"1 INT 0 4 / 2 LIT 0 -5 / 3 OPR 0 0",
		"0 int x; / 1 x := -5. / 1 int 0 4 / 2 lit 0 -5 / 3 opr 0 0 / start pl/0",
		"0 var x; / 1 int 0 4 / 2 opr 0 0 / 3 end. / 0 jmp 0 1 / 1 int 0 4 / 2 lit 0 -5 / 3 opr 0 0",
	} {
		program, err := parse(t, lines)
		require.NoError(t, err, lines)
		assert.Equal(t, want, listing(t, program, true), lines)
		assert.True(t, pcode.IsListing(textOf(lines)), lines)
	}
}

func TestProgramsAreNoListings(t *testing.T) {
	for _, text := range []string{"", "int x; x := 1.", "0 + 1 / 2.", "#!/usr/bin/env pl0i / ! 1", "{ / LIT 0 1 / }", "(* the code / LIT 0 1 / *)", "(***** / LIT 0 1 / *)", "ret"} {
		assert.False(t, pcode.IsListing(textOf(text)), text)
	}
}

func TestWrongListings(t *testing.T) {
	for _, c := range [][2]string{
		{"; nothing", "s:1:1: syntax error: the listing has no instructions"},
		{"INT 0 3 / LTI 0 1 / RET", `s:2:1: syntax error: there is no instruction "LTI"`},
		{"0 FOO / 1 INT 0 3 / 2 RET", `s:1:3: syntax error: there is no instruction "FOO"`},
		{"0 7 4", "s:1:3: syntax error: the name of an instruction is missing"},
		{"LIT 0 x", `s:1:7: syntax error: "x" is not a whole number of 64 bits`},
		{"LIT 0 9223372036854775808", "s:1:7: syntax error: \"9223372036854775808\" is not a whole number"},
		{"LOD 0 1 3", `s:1:9: syntax error: "3" is too much: LOD takes two numbers`},
		{"LOD -1 3", "s:1:1: syntax error: the level of LOD is -1, below 0"},
		{"OPR 0 17", "s:1:1: syntax error: OPR has no operation 17"},
		{"RET / CAL 0 -1", "s:2:1: syntax error: there is no instruction -1 to go to: the addresses are 0..1"},
		{"0 INT 0 3 / 2 LIT 0 1 / 3 JMP 0 3", "s:2:1: syntax error: this is instruction 1, not 2"},
		{"0 INT 0 3 / 0 RET", "s:2:1: syntax error: this is instruction 1, not 0"},
		{"2 INT 0 3 / 3 RET", "s:1:1: syntax error: instruction 0 is missing"},
		{"99999999999999999999 INT 0 3", "s:1:1: syntax error: this is instruction 0, not 9999"},
		{"0 x := 1. / 1 int 0 4 / 2 lti 0 1 / 3 sto 0 3", `s:3:3: syntax error: there is no instruction "lti"`},
		{"LDS 0 'open", "s:1:7: syntax error: LDS needs a string"},
		{"RET / TYP a = class(b) end / TYP b = class(a) end", "s:2:5: syntax error: this does not declare a new type"},
		{"RET / VMT TObject 0 7 8", "s:2:4: syntax error: there is no instruction 7 to go to"},
		{"NEW 0 2 ^real", "s:1:1: syntax error: the size of NEW must be 1 here, not 2"},
		{"TAG 0 1 x record x: integer end", `s:1:1: syntax error: "x" is no tag`},
		{"PST 0 0 later", `s:1:9: syntax error: "later" is no kind of call`},
		{"LDR 0 x", "s:1:7: syntax error: LDR needs a real"},
		{"WRI 0 0 text", `s:1:9: syntax error: "text" is not a type`},
		{"STI 0 2 array[1..3] of real", "s:1:1: syntax error: the count of STI must be 3 here, not 2"},
		{"FUN 0 1 sqrt(string): real", `s:1:9: syntax error: "sqrt" has no such form`},
	} {
		_, err := parse(t, c[0])
		if errs := diag.From(err); assert.Len(t, errs, 1, c[0]) {
			assert.Contains(t, errs[0].String(), c[1])
		}
	}
}

// Each line of a listing is spoilt in each way, or has a stray line put after it.
func TestOneBadLineIsOneError(t *testing.T) {
	whole := strings.Split("0 jmp 0 5|1 jmp 0 2|2 int 0 3|3 lit 0 1|4 opr 0 0|5 int 0 4|6 cal 0 2|7 jpc 0 8|8 opr 0 0", "|")
	for _, lines := range [][]string{whole, whole[2:]} {
		for i, line := range lines {
			for _, spoilt := range []string{line + " room for n", line[:2] + "foo" + line[5:], line[:7], line[:2] + "opr 0 99", line[:2] + "cal -1 99", line + " / oops", line + " / 12 apples"} {
				text := strings.Join(slices.Replace(slices.Clone(lines), i, i+1, spoilt), " / ")
				_, err := parse(t, text)
				assert.Len(t, diag.From(err), 1, text)
			}
		}
	}
}

func TestALongLineOfClassesIsRefused(t *testing.T) {
	lines := []string{"RET", "TYP c0 = class(TObject) end"}
	for i := range 1500 {
		lines = append(lines, fmt.Sprintf("TYP c%d = class(c%d) f%[1]d: integer end", i+1, i))
	}
	_, err := parse(t, strings.Join(lines, " / "))
	assert.ErrorContains(t, err, "the classes inherit more than a million fields")
}

func TestFaultsOfRunningListings(t *testing.T) {
	for _, c := range [][2]string{
		{"INT 0 3 / LIT 0 1 / OPR 0 2 / RET", "s:3:1: runtime error: stack underflow: the instruction takes 2 values, and the stack has 1"},
		{"INT 0 3 / INT 0 -1 / RET", "s:2:1: runtime error: stack underflow"},
		{"INT 0 4 / LOD 0 4 / RET", "s:2:1: runtime error: cell 4 is outside the stack, whose cells are 0..3"},
		{"LIT 0 1 / STO 0 3 / RET", "s:2:1: runtime error: cell 3 is outside the stack, which is empty"},
		{"INT 0 3 / LOD 0 -1 / RET", "s:2:1: runtime error: cell -1 is outside the stack"},
		{"INT 0 4 / LOD 1 3 / RET", "s:2:1: runtime error: the level 1 is too deep"},
		{"INT 0 3 / CAL 0 3 / RET / INT 0 3 / LIT 0 9 / STO 0 0 / LOD 1 0 / RET", "s:7:1: runtime error: the static link in cell 3 was overwritten with 9"},
		{"INT 0 3 / CAL 0 3 / RET / INT 0 3 / LIT 0 9 / STO 0 1 / RET", "s:7:1: runtime error: the dynamic link in cell 4 was overwritten with 9"},
		{"INT 0 3 / CAL 0 3 / RET / INT 0 3 / LIT 0 9 / STO 0 2 / RET", "s:7:1: runtime error: the return address in cell 5 was overwritten with 9"},
		{"INT 0 3 / LIT 0 1", "s:2:1: runtime error: the code runs past its last instruction"},
		{"INT 0 99999999 / RET", "s:1:1: runtime error: out of memory: the stack would pass the limit of 64 KiB"},
		{"LIT 0 1 / LIT 0 0 / OPR 0 6 / RET", "s:3:1: runtime error: division by zero: 1 mod 0"},
		{"INT 0 3 / LIT 0 0 / PTR / LDI 0 1 / RET", "s:4:1: runtime error: the pointer is nil"},
		{"INT 0 3 / LIT 0 9 / DEL / RET", "s:3:1: runtime error: the cell holds 9, which is no pointer"},
		{"INT 0 3 / NEW 0 1 ^real / LDI 0 2 / RET", "s:3:1: runtime error: 2 cells from @1 would pass the end of its block"},
		{"INT 0 3 / INT 0 3 / NEW 0 1 TObject / INT 0 -4 / CLV 0 0 / RET", `s:5:1: runtime error: the VMT of "TObject" has no slot 0`},
		{"REA / RET", `s:1:1: runtime error: end of input while reading "input"`},
		{"LIT 0 5 / WRI 0 0 string / RET", "s:2:1: runtime error: the cell holds 5, which is no string"},
	} {
		program, err := parse(t, c[0])
		require.NoError(t, err, c[0])
		_, err = run(t, program, "")
		assert.ErrorContains(t, err, c[1])
	}
}

// TestFrozenListing keeps old listings readable. The file is never printed again.
func TestFrozenListing(t *testing.T) {
	content, err := os.ReadFile("testdata/frozen.pcode")
	require.NoError(t, err)
	program, err := pcode.Parse(t.Context(), &source.Text{Name: "frozen.pcode", FirstLine: 1, Content: string(content)}, nil)
	require.NoError(t, err)
	out, err := run(t, program, "2 rest\n")
	assert.Equal(t, "(x: 2.0, s: 'a;#')\n  1.41 a\n", out)
	assert.ErrorContains(t, err, `no arm of this "case" matches 3`)
}

// TestFrozenListingWithObjects is the same for the instructions and lines that objects need.
func TestFrozenListingWithObjects(t *testing.T) {
	content, err := os.ReadFile("testdata/objects.pcode")
	require.NoError(t, err)
	program, err := pcode.Parse(t.Context(), &source.Text{Name: "objects.pcode", FirstLine: 1, Content: string(content)}, nil)
	require.NoError(t, err)
	out, err := run(t, program, "")
	assert.Equal(t, "(kind: green)greentrue\n(kind: red, r: [0, 1]) TCube0\n(kind: red, r: [0, 1]) TCube2\n@1 (freed) @5 (freed)\n", out)
	assert.ErrorContains(t, err, "already freed")
}

// FuzzListing checks that no text crashes the reader, or the machine after it,
// and that what is read prints as a listing that reads the same.
func FuzzListing(f *testing.F) {
	frozen, err := os.ReadFile("testdata/frozen.pcode")
	require.NoError(f, err)
	f.Add(string(frozen))
	objects, err := os.ReadFile("testdata/objects.pcode")
	require.NoError(f, err)
	f.Add(string(objects))
	f.Add("No Op L A\n-----\nINT 0 3\nNEW 0 1 T\nDUP 0 0\nLIT 0 1\nPST 1 0 free\nCLS 0 2\nWRI 0 0 string\nRET\nVMT T 7\nTYP T = class(TObject) end\n")
	f.Add("INT 0 5\nNEW 0 2 ^r\nPTR\nLIT 0 1\nTAG 0 1 k record case k: e of a: (); b: (n: integer) end\nTYP e = (a, b)\nTYP r = array[1..2] of ^r\n")
	f.Add("0 x := 1.\n2 int 0 3\n3 opr 0 0\n4 int 0 4\n5 red 0 3\n6 cal 0 1\n7 opr 0 0\n")
	f.Add("LDS 0 \"a\\n\"\nDUP 0 0\nSOP 0 2\nJMP 0 1\n")
	f.Fuzz(func(t *testing.T, content string) {
		text := &source.Text{Name: "f", FirstLine: 1, Content: content}
		program, err := pcode.Parse(t.Context(), text, nil)
		if err == nil {
			printed := listing(t, program, true)
			again, parseErr := pcode.Parse(t.Context(), &source.Text{Content: printed}, &program.Style)
			require.NoError(t, parseErr, printed)
			require.Equal(t, printed, listing(t, again, true))
			_, err = run(t, program, "3 4\n")
		}
		if err != nil {
			require.NotEmpty(t, diag.From(err).Render(style.Sheet{}), "an error with no place: %v", err)
		}
	})
}
