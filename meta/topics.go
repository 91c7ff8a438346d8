package meta

import (
	"slices"
)

// A topic is the help on a part of the language.
type topic struct {
	names   string // that lead to it, with blanks between
	form    string // how it is written; a built-in's comes from its table
	detail  string
	example string // lines to type
	output  string // of the example
}

func topics() []topic {
	return slices.Concat(declarationTopics(), statementTopics(), operatorTopics(), builtinTopics(), pointerTopics(), classTopics(), eventTopics())
}

// summary is ":help language": what one does, and how that is written.
func summary() []row {
	return []row{
		{"Declare", "const n = 10;   var i, j;   var r: real := 2.5"},
		{"Types", "integer, real, boolean, string, array[1..9] of real, record x, y: real end"},
		{"Assign", "x := 1;   x += 2;   a[i] := p.x"},
		{"Read, print", "? x;   ! 'x is ', x;   also read, write, writeln"},
		{"Choose", "if x > 0 then … else …;   case x of 1: …; 2..9: … end"},
		{"Repeat", "while x > 0 do …;   repeat … until x = 0;   for i := 1 to n do …"},
		{"Group", "begin x := 1; y := 2 end"},
		{"Procedure", "procedure swap(var a, b); begin … end;   call swap(i, j)"},
		{"Function", "function cube(n); return n * n * n;"},
		{"Operators", "+ - * / div mod,   = <> < <= > >=,   odd not and or"},
		{"Built in", "abs min max sqr sqrt sin cos arctan exp ln trunc round length ord chr str eof maxint pi"},
		{"Comment", "{ so }   (* so *)   // or so"},
		{"Further", "enumeration, range, variant, pointer, class, overload, operator, post"},
	}
}

func declarationTopics() []topic {
	return []topic{
		{
			"program", "program NAME; BLOCK .",
			"An optional first line. A file that ends in a dot is a program, and is checked whole before any of it runs.",
			"program hello; begin ! 'hello' end.", "hello",
		},
		{
			"const", "const NAME = EXPR, …",
			"Names a value that cannot change. It may be any expression of constants.",
			"const side = 8, area = side * side\narea", "64",
		},
		{
			"var int", "var NAME, … [: TYPE] [:= EXPR]",
			`Declares variables, which start at zero. One with no type takes that of its value, or is an integer. "int" means "var".`,
			"var n\nvar r := 2.5\nn + r", "2.5",
		},
		{
			"type", "type NAME = TYPE",
			"Names a type. Types with the same structure are the same.",
			"type row = array[1..3] of real\nvar r: row\nr", "[0.0, 0.0, 0.0]",
		},
		{
			"array of", "array[LOW..HIGH, …] of TYPE",
			`A row of values with constant bounds. Every index is checked, and assignment copies. "var a[10]" has the indices 0 to 9.`,
			"var a: array[1..3] of integer\na[2] := 7\na", "[0, 7, 0]",
		},
		{
			"record", "record NAME, …: TYPE; … end",
			"A value made of named fields. Assignment copies it.",
			"var p: record x, y: integer end\np.x := 3\np", "(x: 3, y: 0)",
		},
		{
			"procedure", "procedure NAME [(PARAMETERS)]; BLOCK;",
			`Names a statement, with declarations of its own. A parameter is a copy, unless "var" stands before it.`,
			"procedure double(var n); n := 2 * n;\nvar x := 21\ncall double(x)\nx", "42",
		},
		{
			"function", "function NAME [(PARAMETERS)] [: TYPE]; BLOCK;",
			`A procedure with a result, which it gives by "return" or by assigning to its own name. With no type the result is an integer.`,
			"function cube(n); return n * n * n;\ncube(3)", "27",
		},
		{
			"forward", "procedure NAME [(PARAMETERS)]; forward;",
			"Declares a header whose body comes later, so that two entries can call each other.",
			"procedure b; forward;\nprocedure a; call b;\nprocedure b; ! 'b';\ncall a", "b",
		},
		{"_", "_", "The last value that an expression printed, unless you have declared the name.", "6 * 7\n_ + 1", "42\n43"},
		{"{ // comment", "{ … }  (* … *)  /* … */  // …", "Comments. They do not nest.", "6 * 7 { the answer }", "42"},
	}
}

func statementTopics() []topic {
	return []topic{
		{
			":= +=", "PLACE := EXPR",
			`Stores a value. "+=", "-=", "*=", "/=", "++" and "--" change the one that is there.`,
			"var x\nx := 6\nx *= 7\nx", "42",
		},
		{
			"call", "call NAME [(ARGUMENTS)]",
			`Runs a procedure. With parentheses, the word "call" may be left out.`,
			"procedure hello; ! 'hello';\ncall hello", "hello",
		},
		{
			"begin end", "begin STATEMENT; … end",
			`Makes one statement of several, with ";" between them.`,
			"begin ! 1; ! 2 end", "1\n2",
		},
		{
			"if then else fi", "if CONDITION then STATEMENT [else STATEMENT] [fi]",
			`Chooses by a boolean. At a terminal a complete "if" runs at once, and an "else" on the next line joins it.`,
			"if 2 > 1 then ! 'yes' else ! 'no'", "yes",
		},
		{
			"while do", "while CONDITION do STATEMENT",
			"Repeats a statement while the condition holds, and tests before each round.",
			"var n := 1\nwhile n < 100 do n := 2 * n\nn", "128",
		},
		{
			"repeat until", "repeat STATEMENT; … until CONDITION",
			"Repeats statements until the condition holds, and tests after each round.",
			"var n := 3\nrepeat ! n; n := n - 1 until n = 0", "3\n2\n1",
		},
		{
			"for to downto", "for NAME := EXPR to|downto EXPR do STATEMENT",
			"Counts up or down by one. The bounds are computed once, and the variable must be declared.",
			"var i\nfor i := 1 to 3 do ! i * i", "1\n4\n9",
		},
		{
			"case of", "case EXPR of VALUES: STATEMENT; … [else …] end",
			`Runs the arm that holds the value. It is an error if none does and there is no "else".`,
			"case 5 of 1, 2: ! 'few'; 3..9: ! 'some' end", "some",
		},
		{
			"return", "return [EXPR]",
			"Leaves a procedure, or a function with its result.",
			"function half(n); return n / 2;\nhalf(10)", "5",
		},
		{
			"break continue", "break\ncontinue",
			`"break" leaves the innermost loop, and "continue" goes on to its next round.`,
			"var i\nfor i := 1 to 9 do if i > 2 then break else ! i", "1\n2",
		},
		{"skip", "skip", "Does nothing.", "if 1 > 2 then skip else ! 'no'", "no"},
		{
			"? read readln", "? PLACE, …\nread PLACE, …\nreadln PLACE, …",
			`Reads the next word of input into each variable; a string takes the rest of the line. "readln" then drops what is left of it.`,
			"var n\n? n\n21\n2 * n", "42",
		},
		{
			"! print out write writeln", "! ITEM, …",
			`Prints values and ends the line, as do "print", "out", "write" and "writeln". Once "writeln" is used, "write" leaves the line open. An item may have a width and decimals.`,
			"! 'pi is ', pi:6:3", "pi is  3.142",
		},
	}
}

func operatorTopics() []topic {
	return []topic{
		{
			"div mod / %", "A div B\nA mod B",
			`Integer division, which truncates toward zero, and its remainder, which has the sign of A. "/" of two integers is "div", and "%" is "mod".`,
			"! 7 div 2, 7 mod 2", "3 1",
		},
		{
			"= # <>", "=  <>  <  <=  >  >=",
			`Comparisons, which give a boolean. "#" and "!=" also mean "not equal". To assign, write ":=".`,
			"2 + 2 = 4", "true",
		},
		{"odd", "odd EXPR", "Tells whether an integer is odd.", "odd 7", "true"},
		{
			"and or not", "A and B\nA or B\nnot A",
			`Join conditions: "not" binds tightest, then "and". B is computed only if A does not settle the result.`,
			"1 < 2 and not (2 < 1)", "true",
		},
	}
}

// A row is a term and what is said of it.
type row struct{ term, text string }

func keys() []row {
	return []row{
		{"Tab", `complete a name, field, command or file; after "f(", show its header`},
		{"Up, Down", "recall an entry that starts as typed, or edit an open block's lines"},
		{"Ctrl-P, Ctrl-N", "recall the entry before or after"},
		{"Ctrl-R", "search the history"},
		{"Alt-Enter, Ctrl-O", "add a line to a recalled entry"},
		{"Home, End", "go to the line's start or end (also Ctrl-A, Ctrl-E)"},
		{"Ctrl-arrows", "move by words"},
		{"Ctrl-W, -U, -K", "cut a word, or to the line's start or end"},
		{"Ctrl-Y", "put back what was cut"},
		{"Ctrl-_", "undo an edit"},
		{"Ctrl-L", "clear the screen"},
		{"Ctrl-C", "stop what runs and take it back, or drop the open entry"},
		{"Ctrl-Z", `suspend; "fg" goes on`},
		{"Ctrl-D", "leave, or end a program's input"},
	}
}
