package meta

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
		{"length", "", "The number of a string's characters, or of an array's elements.", "var a[8]\n! length('hello'), length(a)", "5 8"},
		{"ord", "", "The code of a character, 0 and 1 for false and true, or the position of an enumeration's value.", "ord('A')", "65"},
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
