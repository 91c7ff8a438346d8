package meta

import (
	"slices"
	"strings"

	"pl0i/internal/typed/builtin"
	"pl0i/lexer"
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
	var keywords []string
	for _, word := range lexer.Words() {
		keywords = append(keywords, word.String())
	}
	overview := topic{
		"language", "The language",
		"Wirth's PL/0 with types, parameters and more statements. Each of these words has a topic. Keywords: " +
			strings.Join(keywords, " ") + ". Built in: " + strings.Join(builtin.Names(), " ") + ". Signs: := ? ! = {",
		"var n := 10, sum := 0\nwhile n > 0 do begin sum += n; n-- end\n! sum", "55",
	}
	return slices.Concat([]topic{overview}, declarationTopics(), statementTopics(), operatorTopics(), builtinTopics())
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
			`Chooses by a boolean. At a terminal a complete "if" runs at once, so keep "else" on its line or put it all inside begin … end.`,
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

type key struct{ name, effect string }

func keys() []key {
	return []key{
		{"Tab", "complete a name, field, keyword, command or file"},
		{"Up, Down", "recall an entry, or move between its lines"},
		{"Ctrl-P, Ctrl-N", "recall the entry before or after"},
		{"Ctrl-R", "search the history"},
		{"Alt-Enter, Ctrl-O", "add a line to a recalled entry"},
		{"Home, End", "go to the line's start or end (also Ctrl-A, Ctrl-E)"},
		{"Ctrl-arrows", "move by words"},
		{"Ctrl-W, -U, -K", "cut a word, or to the line's start or end"},
		{"Ctrl-Y", "put back what was cut"},
		{"Ctrl-L", "clear the screen"},
		{"Ctrl-C", "stop what runs and take it back, or drop the open entry"},
		{"Ctrl-Z", `suspend; "fg" goes on`},
		{"Ctrl-D", "leave, or end a program's input"},
	}
}

func builtinTopics() []topic {
	return []topic{
		{"abs", "", "The number without its sign.", "abs(-3)", "3"},
		{"min", "", "The smaller of two numbers.", "min(3, 4)", "3"},
		{"max", "", "The larger of two numbers.", "max(3, 4)", "4"},
		{"sqr", "", "The square.", "sqr(12)", "144"},
		{"sqrt", "", "The square root of a number that is not negative.", "sqrt(2)", "1.4142135623730951"},
		{"sin", "", "The sine of an angle in radians.", "sin(pi / 2)", "1.0"},
		{"cos", "", "The cosine of an angle in radians.", "cos(0)", "1.0"},
		{"arctan", "", "The angle, in radians, that has this tangent.", "4 * arctan(1)", "3.141592653589793"},
		{"exp", "", "e to this power.", "exp(1)", "2.718281828459045"},
		{"ln", "", "The natural logarithm of a number above zero.", "ln(10)", "2.302585092994046"},
		{"trunc", "", "The integer part.", "trunc(-2.7)", "-2"},
		{"round", "", "The nearest integer; a half goes away from zero.", "round(2.5)", "3"},
		{"length", "", "The number of characters.", "length('hello')", "5"},
		{"ord", "", "The code of a character, or 0 and 1 for false and true.", "ord('A')", "65"},
		{"chr", "", "The character that has this code.", "chr(65)", "A"},
		{"str", "", "The value as it would be printed.", "'n = ' + str(42)", "n = 42"},
		{
			"eof", "",
			"True when only blanks are left of the input. At a terminal, Ctrl-D ends the input.",
			"var n, sum\nwhile not eof do begin ? n; sum += n; ! sum end\n1 2 3", "1\n3\n6",
		},
		{"maxint", "", "The largest integer. A result past it is an error.", "maxint", "9223372036854775807"},
		{"pi", "", "A circle's circumference over its diameter.", "2 * pi", "6.283185307179586"},
		{"integer", "integer", "A whole number of 64 bits. Overflow is an error.", "var n: integer := 7\nn / 2", "3"},
		{
			"real", "real",
			"An IEEE double. An integer becomes a real where one is needed; trunc and round go back.",
			"var r: real := 7\nr / 2", "3.5",
		},
		{
			"boolean true false", "boolean",
			`The type of a condition: "true" or "false".`,
			"var done: boolean := true\nnot done", "false",
		},
		{
			"string", "string",
			`Text, written 'so' or "so". "+" joins, the comparisons work, and s[i] reads a character, counted from 1.`,
			"var s := 'PL' + '/0'\ns[1]", "P",
		},
	}
}
