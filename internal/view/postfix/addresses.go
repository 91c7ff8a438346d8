package postfix

import (
	"fmt"
	"strconv"
	"strings"

	"pl0i/internal/ast"
	"pl0i/internal/text/result"
	"pl0i/internal/typed"
	"pl0i/internal/typed/types"
	"pl0i/internal/view/flow"
)

type instruction struct {
	text, note string
	target     flow.Label // of a jump
	at         result.Place
}

type assembler struct {
	level  int
	code   []instruction
	places map[flow.Label]int
}

// Instructions returns the code for a stack machine, numbered from 0.
func (c Code) Instructions() *result.Table {
	a := &assembler{level: c.level, places: map[flow.Label]int{}}
	for _, s := range c.symbols {
		first := len(a.code)
		a.symbol(s)
		for i := first; i < len(a.code); i++ {
			a.code[i].at = s.at
		}
	}
	rows := result.NewTable("#", "INSTRUCTION", "NOTE").AlignRight(0)
	for i, in := range a.code {
		if in.target != 0 {
			in.text += " " + strconv.Itoa(a.places[in.target])
		}
		rows.AddAt(in.at, strconv.Itoa(i), in.text, in.note)
	}
	return rows
}

func (a *assembler) emit(text, note string) {
	a.code = append(a.code, instruction{text: text, note: note})
}

func (a *assembler) symbol(s symbol) {
	switch s.kind {
	case operand, operator:
		a.expression(s.expr)
	case command:
		a.emit(s.instruction, "")
	case store:
		if s.op != ast.NoOp {
			a.emit(s.op.Mnemonic(), "")
		}
		a.move("ST", s.expr)
	case fetch:
		a.move("DR", s.expr)
	case spill:
		a.move("KEEP", s.expr)
	case duplicate:
		a.emit("DUP", "")
	case mark:
		a.places[s.label] = len(a.code)
	case jump:
		a.code = append(a.code, instruction{text: "JU", target: s.label})
	case jumpUnless:
		a.code = append(a.code, instruction{text: "IFJ", target: s.label})
	}
}

// move emits an instruction on the cells of x, with their number if x is no scalar.
func (a *assembler) move(mnemonic string, x typed.Expr) {
	if t := x.About().Type; !t.Scalar() {
		mnemonic += " " + strconv.Itoa(t.Size)
	}
	a.emit(mnemonic, "")
}

func (a *assembler) expression(x typed.Expr) {
	switch x := x.(type) {
	case *typed.Const:
		if x.Type == types.String { // a long one may be named many times
			a.emit("TC "+flow.ConstantText(x), "")
		} else {
			a.emit("TC "+x.Type.Describe(x.Value), x.Name)
		}
	case *typed.Var:
		a.address(x.Symbol)
	case *typed.Index:
		if low := x.Array.About().Type.Low; low != 0 {
			a.withConstant(ast.Subtract, low, "lower bound")
		}
		if x.Type.Size != 1 {
			a.withConstant(ast.Multiply, int64(x.Type.Size), "size of an element")
		}
		a.emit(ast.Add.Mnemonic(), "address of the element")
	case *typed.Field:
		a.withConstant(ast.Add, int64(x.Field.Offset), "offset of "+x.Field.Name)
	case *typed.Char:
		a.emit("CHAR", "")
	case *typed.Unary:
		a.emit(x.Op.Mnemonic(), "")
	case *typed.Binary:
		a.emit(x.Op.Mnemonic(), "")
	case *typed.Builtin:
		a.emit("FUN "+x.Name, "")
	case *typed.Call:
		if x.Virtual {
			a.emit(fmt.Sprint("VCALL ", x.Callee.Routine.Slot), flow.CalleeText(x))
		} else {
			a.emit("CSUB "+flow.CalleeText(x), "")
		}
	case *typed.Deref: // the pointer is the address
	case *typed.RangeCheck, *typed.Ord, *typed.New, *typed.Is, *typed.As, *typed.ClassName:
		if word, typeName := flow.TypeOperation(x); word != "" {
			a.emit(strings.TrimSpace(strings.ToUpper(word)+" "+typeName), "")
		}
	}
}

func (a *assembler) withConstant(op ast.Op, n int64, note string) {
	a.emit(fmt.Sprint("TC ", n), note)
	a.emit(op.Mnemonic(), "")
}

func (a *assembler) address(variable *typed.Symbol) {
	if outward := a.level - variable.Level; outward > 0 {
		a.emit(fmt.Sprintf("TA %d,%d", outward, variable.Address), variable.Name)
	} else {
		a.emit(fmt.Sprint("TA ", variable.Address), variable.Name)
	}
	if variable.Kind == typed.Reference {
		a.emit("DR", "it holds an address")
	}
}
