package check

import (
	"slices"
	"strings"

	"pl0i/internal/ast"
	"pl0i/internal/text/diag"
	"pl0i/internal/text/source"
	"pl0i/internal/typed"
)

// foreignNames holds what other languages call things, and what PL/0 has instead.
var foreignNames = [...]struct {
	use                  purpose
	names, instead, hint string
}{
	{asCallee, "println puts echo", "writeln", `print with "!" or "writeln", as in "! x"`},
	{asCallee, "printf putchar writestr writeint writechar", "write", `print with "!" or "write", as in "! x"`},
	{asCallee, "read readln scanf input gets getchar readint readchar", "read", `reading is a statement, as in "? x" or "read(x)"`},
	{asCallee, "len size strlen", "length", `write "length"`},
	{asCallee, "int integer floor", "trunc", "trunc(x) and round(x) make an integer of a real"},
	{asCallee, "float double real", "", "an integer becomes a real where one is needed, as in x / 2.0"},
	{asCallee, "string inttostr floattostr tostring", "str", "str(x) makes a string of a value"},
	{asCallee, "pow power", "", "there is no power function; multiply, or use sqr(x)"},
	{asCallee, "log", "ln", "ln(x) is the natural logarithm"},
	{asCallee, "inc dec", "", `write "x := x + 1" or "x := x - 1"`},
	{asCallee, "exit halt", "return", `"return" leaves a procedure, or the program`},
	{asCallee, "switch", "", `the statement reads "case x of 1: …; 2: … end"`},
	{asCallee, "malloc getmem", "new", `"new(p)" makes a block for the pointer p`},
	{asCallee, "free delete freemem freeandnil", "dispose", `"dispose(p)" frees a pointer's block, and "o.Free" an object`},
	{asCallee, "assigned", "", `compare it with nil, as in "p <> nil"`},
	{asValue, "none null nullptr", "nil", `a pointer to nothing is "nil"; other variables start as 0, false or ''`},
	{asValue, "this", "self", `a method's object is "self"`},
	{asValue, "super", "", `"inherited m" calls the parent's method m`},
	{asValue, "endif endwhile od", "", `a statement needs no closing word; group several with "begin … end"`},
	{asType, "int long longint int64 shortint smallint word byte cardinal", "integer", `the type is "integer"`},
	{asType, "float double single extended", "real", `the type is "real"`},
	{asType, "bool", "boolean", `the type is "boolean"`},
	{asType, "str text ansistring", "string", `the type is "string"`},
	{asType, "char", "string", `a character is a "string" of length 1`},
	{asType, "pointer", "", `a pointer names what it points to, as in "^integer"`},
	{asType, "object", "TObject", `every class descends from "TObject"`},
}

// foreign gives d the hint and the edit for a name from another language, if it is one.
func foreign(d *diag.Diagnostic, name *ast.Name, use purpose) {
	for _, row := range &foreignNames {
		if row.use == use && slices.Contains(strings.Fields(row.names), typed.Fold(name.Text)) {
			if d.Hint = row.hint; row.instead != "" {
				d.Propose(replace(name.Span, row.instead))
			}
			return
		}
	}
}

// foreignStep proposes a sum for Pascal's "inc(x)" or "dec(x, n)", if s is one.
func (c *checker) foreignStep(d *diag.Diagnostic, s *ast.CallStmt) {
	sign, args := map[string]string{"inc": " + ", "dec": " - "}[typed.Fold(s.Call.Name.Text)], s.Call.Args
	if sign == "" || len(args) == 0 || len(args) > 2 || d.Span != s.Call.Name.Span {
		return
	}
	place, step := c.text.Slice(args[0].Where()), "1"
	if len(args) == 2 {
		step = c.text.Slice(args[1].Where())
		if _, sum := args[1].(*ast.Binary); sum {
			step = "(" + step + ")"
		}
	}
	d.Candidates = slices.Insert(d.Candidates, 0, []diag.Edit{replace(s.Span, place+" := "+place+sign+step)})
	d.Hint = `write "` + source.Shorten(d.Candidates[0][0].Text, 60) + `"`
}
