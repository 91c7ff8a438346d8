package listing

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"pl0i/internal/pcode"
)

func translated(t *testing.T, output string) (string, error) {
	codes := Codes{}
	found := Find(output, AnyForm, codes)
	codes.GuessFunctions(found)
	codes = codes.WithUsual(found)
	addresses := GuessAddresses(codes, found)
	found.Whole(codes, addresses)
	program, err := found.Translate(t.Context(), codes, addresses)
	if err != nil {
		return "", err
	}
	var code []string
	for _, in := range program.Code {
		code = append(code, fmt.Sprint(in.Op, in.L, in.A))
	}
	return strings.Join(code, "; "), nil
}

// Each is the listing of "var x; begin x := -7 end."
var outputs = map[string]string{
	"names":          "JMP 0 1\nINT 0 4\nLIT 0 7\nOPR 0 1\nSTO 0 3\nOPR 0 0\n",
	"a prompt":       "File name? 0 jmp 0 1\n1 int 0 4\n2 lit 0 7\n3 opr 0 1\n4 sto 0 3\n5 opr 0 0\nDone, 6 instructions\n",
	"a word first":   "Line 0: JMP 0 1\nLine 1: INT 0 4\nLine 2: LIT 0 7\nLine 3: OPR 0 1\nLine 4: STO 0 3\nLine 5: OPR 0 0\n",
	"from 1":         "1: JMP 0,2\n2: INT 0,4\n3: LIT 0,7\n4: OPR 0,1\n5: STO 0,3\n6: OPR 0,0\n",
	"echoed source":  "0 var x;\n1 begin x := -7\n5 end.\n1  INT  0  4\n2  LIT  0  7\n3  OPR  0  1\n4  STO  0  3\n5  OPR  0  0\n",
	"named codes":    "JMP 0 1\nINC 0 4\nLIT 0 7\nOPR 0 OPR_NEG\nSTO 0 3\nOPR 0 OPR_RET\n",
	"both":           "0 (JMP, 0, 1)\n1 (INT, 0, 4)\n2 (LIT, 0, 7)\n3 (OPR, 0, 9[OPR_NEG])\n4 (STO, 0, 3)\n5 (OPR, 0, 0[OPR_RET])\n",
	"no level":       "var 29\ncall 27\n\nJMP 1\nINT 4\nLIT 7\nNEG\nSTO 0 3\nRET\n",
	"named fields":   "f=JMP l=0 a=1\nf=INT l=0 a=4\nf=LIT l=0 a=7\nf=OPR l=0 a=1\nf=STO l=0 a=3\nf=OPR l=0 a=0\n",
	"numbers":        "29 2 x 18\n2 0 3\n\nCode:\n7 0 1\n6 0 4\n1 0 7\n2 0 1\n4 0 3\n9 0 3\n",
	"numbers from 0": "0 6 0 1\n1 5 0 4\n2 0 0 7\n3 1 0 1\n4 3 0 3\n5 1 0 0\n",
	"threes":         "Line OP Name L M\n0 7 JMP 0 3\n1 6 INC 0 4\n2 1 LIT 0 7\n3 2 NEG 0 1\n4 4 STO 0 3\n5 9 HAL 0 3\n",
	"threes from 10": "10 JMP 0 13\n13 INC 0 4\n16 LIT 0 7\n19 OPR 0 1\n22 STO 0 3\n25 SYS 0 3\n",
	"unpatched first": "0 JMP 0 0\n1 INT 0 4\n2 LIT 0 7\n3 OPR 0 1\n4 STO 0 3\n5 OPR 0 0\nAgain:\n" +
		"0 JMP 0 1\n1 INT 0 4\n2 LIT 0 7\n3 OPR 0 1\n4 STO 0 3\n5 OPR 0 0\n",
	"a trace": "JMP 0 1\nINT 0 4\nLIT 0 7\nOPR 0 1\nSTO 0 3\nOPR 0 0\n  pc bp sp\nJMP 0 1  1 1 0\nINT 0 4  2 1 4  0 0 0 0\n",
}

func TestTheListingIsFoundInEveryForm(t *testing.T) {
	for name, output := range outputs {
		code, err := translated(t, output)
		require.NoError(t, err, name)
		assert.Equal(t, "JMP 0 1; INT 0 4; LIT 0 7; OPR 0 1; STO 0 3; OPR 0 0", code, name)
	}
}

func TestALongerTraceIsNotTakenForTheListing(t *testing.T) {
	listing := "0 JMP 0 3\n1 INT 0 3\n2 OPR 0 0\n3 INT 0 3\n4 CAL 0 1\n5 CAL 0 1\n6 OPR 0 0\n"
	trace := "1 JMP 0 3\n2 INT 0 3\n3 CAL 0 1\n4 INT 0 3\n5 OPR 0 0\n6 CAL 0 1\n7 INT 0 3\n8 OPR 0 0\n9 OPR 0 0\n"
	assert.Len(t, Find(listing+trace, AnyForm, Codes{}).Rows, 7)
}

func TestAListingThatWasCutOffIsNotWhole(t *testing.T) {
	const first = "0 JMP 0 3\n1 INT 0 3\n2 OPR 0 0\n"
	for output, want := range map[string]bool{first: false, first + "3 INT 0 3\n": false, first + "3 INT 0 3\n4 OPR 0 0\n": true, "2 INT 0 3\n3 LIT 0 1\n4 STO 1 3\n5 OPR 0 0\n": false} {
		assert.Equal(t, want, Find(output, AnyForm, Codes{}).Whole(Codes{}, Usual()), output)
	}
}

func TestAnInstructionMayWriteAVariable(t *testing.T) {
	found := Find("INT 0 4\nWRT 0 3\nRET 0 0\n", AnyForm, Codes{})
	program, err := found.Translate(t.Context(), Codes{"WRT": WriteFrom}, Usual())
	require.NoError(t, err)
	assert.Equal(t, []pcode.Instruction{{Op: pcode.LOD, A: 3}, {Op: pcode.WRI}, {Op: pcode.JMP, A: 2}}, program.Code[program.Code[1].A:])
}

// Whatever a compiler prints gives code or an error.
func FuzzFind(f *testing.F) {
	for _, output := range outputs {
		f.Add(output)
	}
	f.Fuzz(func(t *testing.T, output string) {
		code, err := translated(t, output)
		assert.Equal(t, err == nil, code != "")
	})
}
