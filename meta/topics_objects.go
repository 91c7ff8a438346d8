package meta

func pointerTopics() []topic {
	return []topic{
		{
			"^ pointer", "^TYPE\nPOINTER^",
			`A pointer holds the address of a block on the heap. "p^" is that block. ":heap" draws all the blocks.`,
			"var p: ^integer\nnew(p)\np^ := 7\np", "@1 -> 7",
		},
		{"new", "new(POINTER)", "Makes a block that is all zero, and stores its address in the pointer.", "var p: ^real\nnew(p)\np", "@1 -> 0.0"},
		{
			"dispose", "dispose(POINTER)",
			"Frees the block. The pointer then dangles: it keeps the address, but following it is an error.",
			"var p: ^real\nnew(p)\ndispose(p)\np", "@1 (freed)",
		},
		{"nil", "nil", "The value of a pointer or an object that points to nothing. Each starts as nil.", "var p: ^real\np = nil", "true"},
		{
			"enumeration range ..", "type NAME = (NAME, …)\nLOW..HIGH",
			"An enumeration is a type whose values are names. A range is a part of it, or of the integers, and every store into one is checked.",
			"type colour = (red, green, blue)\nvar warm: red..green\nwarm := green\n! warm, ord(warm)", "green 1",
		},
		{
			"variant", "record … case TAG: TYPE of VALUES: (FIELDS); … end",
			"The variants of a record share their cells. The tag says which one is active, and only its fields can be used.",
			"var v: record case exact: boolean of true: (n: integer); false: (r: real) end\nv.r := 2.5\nv", "(exact: false, r: 2.5)",
		},
		{"succ", "succ(VALUE)", "The next value of an enumeration, or the next integer.", "type colour = (red, green)\nsucc(red)", "green"},
		{"pred", "pred(VALUE)", "The value before this one, of an enumeration or the integers.", "pred(10)", "9"},
		{
			"low high", "low(X)\nhigh(X)", "The first and the last value of an enumeration or a range, or of an array's index.",
			"var a: array[3..8] of real\n! low(a), high(a)", "3 8",
		},
	}
}

func classTopics() []topic {
	const animals = "type TAnimal = class function sound: string; virtual; end\ntype TDog = class(TAnimal) function sound: string; override; end\n" +
		"function TAnimal.sound: string; return '...';\n"
	return []topic{
		{
			"class tobject self private protected public", "type NAME = class [(PARENT)] FIELDS; METHODS; end",
			`A class has fields, and methods that work on them. "Create" makes an object and "Free" frees it. In a method, "self" is the object. ` +
				`Every class descends from TObject. The words "private", "protected" and "public" change nothing.`,
			"type TCounter = class n: integer; procedure bump; end\nprocedure TCounter.bump; n += 1;\nvar c := TCounter.Create\nc.bump\nc", "@1 -> TCounter(n: 1)",
		},
		{
			"constructor destructor", "constructor NAME [(PARAMETERS)];\ndestructor Destroy; override;",
			`A constructor is the method that sets up a new object. The destructor runs when "Free" frees one.`,
			"type TBox = class w: integer; constructor Create(n); end\nconstructor TBox.Create(n); w := n;\nTBox.Create(6)", "@1 -> TBox(w: 6)",
		},
		{
			"virtual override abstract", "METHOD; virtual; [abstract;]\nMETHOD; override;",
			`A call of a virtual method goes by the object's own class, and not by the variable's. "override" replaces it in a descendant. An abstract one has no body.`,
			animals + "function TDog.sound: string; return 'woof';\nvar a: TAnimal := TDog.Create\na.sound", "woof",
		},
		{
			"inherited", "inherited [NAME [(ARGUMENTS)]]", "Calls the parent's method. Alone, it calls the one of the same name with the same arguments.",
			animals + "function TDog.sound: string; return 'woof' + inherited sound;\nTDog.Create.sound", "woof...",
		},
		{
			"is as", "OBJECT is CLASS\nOBJECT as CLASS",
			`"is" asks whether an object is of a class or of a descendant. "as" gives it as one of that class, and is an error if it is not.`,
			"type TDog = class end\nvar o: TObject := TDog.Create\no is TDog", "true",
		},
		{
			"overload", "procedure NAME(PARAMETERS); overload; BLOCK;",
			"Lets several routines share a name. A call takes the one whose parameters fit its arguments best.",
			"procedure show(n: integer); overload; ! 'integer';\nprocedure show(r: real); overload; ! 'real';\nshow(2.5)", "real",
		},
		{
			"operator", "operator SIGN (PARAMETERS): TYPE; BLOCK;", `Gives a sign a meaning for your own types. "operator :=" is a conversion.`,
			"type money = record cents: integer end\noperator + (a, b: money): money; result.cents := a.cents + b.cents;\nvar m: money\nm.cents := 21\nm + m", "(cents: 42)",
		},
		{
			"result", "result", "In a function, this is the variable that holds its result.",
			"function twice(n); begin result := n; result += n end;\ntwice(21)", "42",
		},
	}
}

func eventTopics() []topic {
	const tick = "procedure tick; ! 'tick at ', now;\n"
	return []topic{
		{
			"post after now", "post CALL [after DELAY]\nnow",
			`Puts a call in the queue of events. The calls are made in order of time, once the entry's own statements have run. "now" is that time, which is only a counter.`,
			tick + "begin post tick after 5; post tick end", "tick at 0\ntick at 5",
		},
		{"pending", "pending", "The number of events that wait in the queue.", tick + "begin post tick; ! pending end", "1\ntick at 0"},
		{"runevents", "runevents()", "Makes the calls that wait, without waiting for the end of the entry.", tick + "begin post tick; runevents(); ! 'done' end", "tick at 0\ndone"},
		{"stopevents", "stopevents()", "Drops all the events that wait.", tick + "begin post tick; stopevents(); ! pending end", "0"},
	}
}
