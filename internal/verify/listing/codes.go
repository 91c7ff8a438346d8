package listing

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"pl0i/internal/pcode"
)

// A Meaning is what an instruction does.
type Meaning string

// These are meanings of a function, which takes its L and A as they come.
const (
	Literal   Meaning = "LIT"
	Load      Meaning = "LOD"
	Store     Meaning = "STO"
	Call      Meaning = "CAL"
	Reserve   Meaning = "INT"
	Jump      Meaning = "JMP"
	JumpIfNot Meaning = "JPC"
	ReadInto  Meaning = "read-into"
	WriteFrom Meaning = "write-from"
)

// These are meanings of a function and its operand together. An operator's is its sign.
const (
	Return  Meaning = "return"
	Negate  Meaning = "negate"
	Odd     Meaning = "odd"
	Mod     Meaning = "mod"
	Write   Meaning = "write"
	NewLine Meaning = "newline"
	Read    Meaning = "read"
	Nothing Meaning = "nothing"
)

var functions = []Meaning{Literal, Load, Store, Call, Reserve, Jump, JumpIfNot, ReadInto, WriteFrom}

// operations has each at its number in Wirth's style.
var operations = []Meaning{
	pcode.Return: Return, pcode.Negate: Negate, pcode.Add: "+", pcode.Subtract: "-", pcode.Multiply: "*", pcode.Divide: "/", Odd, Mod,
	pcode.Equal: "=", pcode.NotEqual: "#", pcode.Less: "<", pcode.GreaterEqual: ">=", pcode.Greater: ">", pcode.LessEqual: "<=",
	pcode.Write: Write, pcode.NewLine: NewLine, pcode.Read: Read, Nothing,
}

// IsFunction reports whether m belongs to a function, whatever its operand.
func (m Meaning) IsFunction() bool { return slices.Contains(functions, m) }

// IsOperator reports whether m is one of PL/0's operators.
func (m Meaning) IsOperator() bool {
	n := slices.Index(operations, m)
	return pcode.Negate <= n && n <= pcode.LessEqual
}

func (m Meaning) jumps() bool { return m == Call || m == Jump || m == JumpIfNot }

var functionNames = map[string]Meaning{
	"LIT": Literal, "LDC": Literal, "LOD": Load, "LOAD": Load, "STO": Store, "STORE": Store, "CAL": Call, "CALL": Call,
	"INT": Reserve, "INC": Reserve, "ING": Reserve, "JMP": Jump, "JUMP": Jump, "JPC": JumpIfNot, "JMC": JumpIfNot, "JZ": JumpIfNot,
}

// operationNames are the names that mean the same in every course. "LE" is "<" in some.
var operationNames = map[string]Meaning{
	"RET": Return, "RTN": Return, "RETURN": Return, "HLT": Return, "HAL": Return, "HALT": Return,
	"NEG": Negate, "ADD": "+", "SUB": "-", "MUL": "*", "DIV": "/", "MOD": Mod, "ODD": Odd,
	"EQ": "=", "EQL": "=", "EQU": "=", "NE": "#", "NEQ": "#", "LT": "<", "LSS": "<", "LEQ": "<=", "GT": ">", "GTR": ">", "GEQ": ">=",
}

// usualNames are taken for these where no probe has shown better.
var usualNames = map[string]Meaning{
	"WRI": Write, "WRT": Write, "WRITE": Write, "WR": Write, "SOU": Write, "OUT": Write, "PRT": Write, "PRINT": Write, "WRL": NewLine,
	"REA": Read, "RED": Read, "READ": Read, "RD": Read, "SIN": Read, "EOP": Return, "LE": "<=", "GE": ">=", "NOP": Nothing,
}

func functionNamed(name string) Meaning { return functionNames[name] }

func operationNamed(name string) Meaning { return operationNames[strings.TrimPrefix(name, "OPR_")] }

// isFamily reports whether the operand of the function of that name chooses an operation.
func isFamily(name string) bool { return name == "OPR" || name == "SYS" || name == "SIO" }

// Codes say what a compiler's instructions mean, by Row.Function or by Row.Code.
type Codes map[string]Meaning

// Set takes a line such as "OPR 11=<=" or "7=JMP".
func (c Codes) Set(line string) error {
	code, written, _ := strings.Cut(line, "=")
	fields, all := strings.Fields(strings.ToUpper(code)), slices.Concat(functions, operations)
	i := slices.IndexFunc(all, func(m Meaning) bool { return strings.EqualFold(string(m), strings.TrimSpace(written)) })
	if i < 0 || len(fields) == 0 || len(fields) > 3 {
		return fmt.Errorf(`write a code and its meaning, as in "OPR 11=<="; the meanings are %s`, strings.Trim(fmt.Sprint(all), "[]"))
	}
	if len(fields) == 3 { // the level says nothing
		fields = slices.Delete(fields, 1, 2)
	}
	c[strings.Join(fields, " ")] = all[i]
	return nil
}

// SetStyle gives "odd" and "mod" the codes of a style, unless those have meanings.
func (c Codes) SetStyle(style pcode.Style) {
	for m, n := range map[Meaning]int64{Odd: style.Odd(), Mod: style.Mod()} {
		code := fmt.Sprint("OPR ", n)
		c[code] = cmp.Or(c[code], m)
	}
}

// Meaning returns what row does by these codes or by its own names, or "".
func (c Codes) Meaning(row Row) Meaning {
	for _, m := range [...]Meaning{c[row.Code()], c[row.Function], functionNamed(row.Function), operationNamed(row.Function), operationNamed(row.Operand)} {
		if m != "" {
			return m
		}
	}
	if isFamily(row.Function) {
		return operationNamed(row.remark)
	}
	return ""
}

// Bind gives m to the function or the code of row, and returns that key. It is "" if m cannot be row's.
func (c Codes) Bind(row Row, m Meaning) string {
	key := row.Code()
	if m.IsFunction() {
		if key = row.Function; isFamily(key) {
			return ""
		}
		for code, other := range c {
			if other == m || strings.HasPrefix(code, key+" ") {
				return ""
			}
		}
	}
	c[key] = m
	return key
}

// GuessFunctions binds the functions of a listing of numbers, if it seems to have
// Wirth's order, from 0 or from 1. In that order STO comes three after LIT.
func (c Codes) GuessFunctions(l Listing) {
	order := []Meaning{Literal, "", Load, Store, Call, Reserve, Jump, JumpIfNot}
	for first := range 2 {
		has := func(m Meaning) bool {
			return slices.ContainsFunc(l.Rows, func(row Row) bool { return row.Function == strconv.Itoa(first+slices.Index(order, m)) })
		}
		if l.Form != Numbers || !has(Reserve) || !has(Literal) && !has(Load) || l.Rows[0].Function != strconv.Itoa(first+5) && l.Rows[0].Function != strconv.Itoa(first+6) {
			continue
		}
		for i, m := range order {
			if key := strconv.Itoa(first + i); m != "" && c[key] == "" {
				c[key] = m
			}
		}
		return
	}
}

// WithUsual returns c and, for the rows of l that c does not know, what they mean in most courses.
func (c Codes) WithUsual(l Listing) Codes {
	all := maps.Clone(c)
	for _, row := range l.Rows {
		if all.Meaning(row) == "" {
			all[row.Code()] = c.usual(row, l)
		}
	}
	return all
}

func (c Codes) usual(row Row, l Listing) Meaning {
	for _, name := range []string{row.Function, row.Operand, row.remark} {
		if m := usualNames[strings.TrimPrefix(name, "OPR_")]; m != "" {
			return m
		}
	}
	after := func(n int64, m Meaning) bool {
		return row.numeric() && c[strconv.FormatInt(number(row.Function)-n, 10)] == m
	}
	switch {
	case !isNumber(row.Operand):
	case row.Function == "OPR" || after(1, Literal):
		if row.A < 0 || row.A > pcode.Read {
			break
		}
		m := operations[row.A]
		kiv := slices.ContainsFunc(l.Rows, func(row Row) bool { return row.Function == "JMC" || row.Function == "RET" })
		if kiv && (m == Odd || m == Mod) {
			return operations[pcode.Wirth.Odd()+pcode.Wirth.Mod()-row.A]
		}
		return m
	case isFamily(row.Function) || after(1, JumpIfNot) || after(2, JumpIfNot) || after(3, JumpIfNot):
		return map[int64]Meaning{1: Write, 2: Read, 3: Return}[row.A]
	}
	return ""
}

// Corrections returns c as it would be if its operators had the numbers of a
// well-known order, for each such order that c has all but a slip or two of.
// So a compiler that gives "<" the code of ">" is not taken for a dialect.
func (c Codes) Corrections() (all []Codes) {
	swapped := slices.Clone(operations)
	swapped[pcode.GreaterEqual], swapped[pcode.LessEqual] = "<=", ">="
	for i, order := range [][]Meaning{operations, swapped} {
		corrected, same, slips := maps.Clone(c), 0, 0
		for code, m := range c {
			_, operand, _ := strings.Cut(code, " ")
			switch n := number(operand); {
			case !m.IsOperator() || m == Mod || m == Odd && n == pcode.KIV.Odd():
			case n < pcode.Negate || n > pcode.LessEqual || order[n] == Mod:
				slips += len(order)
			case order[n] == m:
				same++
			default:
				corrected[code] = order[n]
				slips++
			}
		}
		if same >= 6 && slips <= 2-i {
			all = append(all, corrected)
		}
	}
	return all
}

// Unusual lists the codes that do not mean what they do for Wirth, as in "OPR 11 is <=".
func (c Codes) Unusual() (list []string) {
	codes := slices.SortedFunc(maps.Keys(c), func(a, b string) int { return strings.Compare(fmt.Sprintf("%12s", a), fmt.Sprintf("%12s", b)) })
	for _, code := range codes {
		_, operand, _ := strings.Cut(code, " ")
		if m := c[code]; !isNumber(operand) || int64(slices.Index(operations, m)) != number(operand) {
			list = append(list, code+" is "+string(m))
		}
	}
	return list
}
