package fix

import (
	"regexp"
	"strings"
	"sync"
	"unicode/utf8"

	"pl0i/internal/text/diag"
	"pl0i/internal/text/source"
	"pl0i/lexer"
)

// This file rewrites a line that is written as in another language.

// A habit is a pattern in a line, what PL/0 has for it, and the words to say so.
type habit struct{ pattern, with, hint, message string }

const (
	forLoop     = `the loop reads "for i := 1 to 10 do …"`
	noSuchLoop  = "this loop is written as in another language"
	commentSign = `a comment starts with "//", or stands in braces`
	printing    = `print with "writeln" or "!"`
	assignSign  = `the sign that assigns is ":="`
)

var habits = [...]habit{
	{`for *\( *(?:int |var )? *(\w+) *:?= *([^;]+?) *; *\w+ *<= *([^;]+?) *;[^;]*?(?:\+\+\w*|\+=? *1) *\)(?: *do\b)?`, "for $1 := $2 to $3 do", forLoop, ""},
	{`for *\( *(?:int |var )? *(\w+) *:?= *([^;]+?) *; *\w+ *< *([^;]+?) *;[^;]*?(?:\+\+\w*|\+=? *1) *\)(?: *do\b)?`, "for $1 := $2 to $3 - 1 do", forLoop, ""},
	{`for *\( *(?:int |var )? *(\w+) *:?= *([^;]+?) *; *\w+ *>= *([^;]+?) *;[^;]*?(?:--\w*|-=? *1) *\)(?: *do\b)?`, "for $1 := $2 downto $3 do", forLoop, ""},
	{`for *\( *(?:int |var )? *(\w+) *:?= *([^;]+?) *; *\w+ *> *([^;]+?) *;[^;]*?(?:--\w*|-=? *1) *\)(?: *do\b)?`, "for $1 := $2 downto $3 + 1 do", forLoop, ""},
	{`for +(\w+) +in +range *\(([^,]+?)\) *(?::|do\b)`, "for $1 := 0 to $2 - 1 do", forLoop, noSuchLoop},
	{`for +(\w+) +in +range *\(([^,]+?), *([^,]+?)\) *(?::|do\b)`, "for $1 := $2 to $3 - 1 do", forLoop, noSuchLoop},
	{`for +(\w+) +(?:in|from|=) +(\w+) *(?:\.\.|to\b|,) *(\w+) *(?::|do\b|loop\b|$)`, "for $1 := $2 to $3 do", forLoop, ""},
	{`(?:elif|elsif|elseif) +(.+?) *(?::$|: |then\b ?)`, "else if $1 then ", `write "else if … then"`, ""},
	{`else *: *`, "else ", `no ":" follows "else"`, ""},
	{`\b(?:def|func|fn|fun) +(\w+ *\([^)]*\)) *:?( *return\b.*?);? *$`, "function $1;$2;", `write "function", and end the header with ";"`, ""},
	{`^( *)(float|double) +(\w+) *:?= *`, "${1}var $3: real := ", "", ""},
	{`^( *)(real|string|boolean|integer) +(\w+) *:?= *`, "${1}var $3: $2 := ", "", ""},
	{`^( *)let +(\w+) *= *`, "${1}var $2 := ", `write "var x := 1"`, ""},
	{`\b(?:float|double) +(\w+(?: *, *\w+)*)( *;| *$)`, "var $1: real$2", "", ""},
	{`^( *)(real|string|boolean|integer) +(\w+(?: *, *\w+)*)`, "${1}var $3: $2", "", ""},
	{`\b(?:float|double) +(\w+)`, "$1: real", "", ""},
	{`(\w+) *:?= *(?:int *\()?input *\(\)\)?`, "read($1)", `reading is a statement, as in "read(x)"`, ""},
	{`(\w+) *:= *(read|readln)\b(?: *\(\))?`, "$2($1)", `reading is a statement, as in "read(x)"`, ""},
	{`\b(?:console\.log|System\.out\.println|Console\.WriteLine|fmt\.Println)\(`, "writeln(", printing, ""},
	{`\bcout *<< *([^<]+?)(?: *<< *endl)?( *;| *$)`, "writeln($1)$2", printing, ""},
	{`\bcin *>> *(\w+)`, "read($1)", `read with "read" or "?"`, ""},
	{`(^|[\s;])--+( +\pL.*|\pL+ +\pL.*)`, "$1//$2", commentSign, `"--" does not start a comment`},
	{`(^\s*|; *)(?:%+|REM\b)( *\pL.*)`, "$1//$2", commentSign, "this is no comment in PL/0"},
	{`(?:: +=|=:|;=|::=|:==|:=:|:-)`, ":=", assignSign, "this does not assign"},
	{`<-`, ":=", assignSign, ""},
	{`\bdown +to\b`, "downto", `"downto" is one word`, ""},
	{`\bwhile +(.+?)( *;| *$)`, "until not ($1)$2", `the loop reads "repeat … until x > 0", and ends when that is true`, `a "repeat" ends with "until", not "while"`},
	{`\bprintf *\( *"%[dfsg]\\n" *, *`, "writeln(", printing, ""},
	{`\bprintf *\( *"%[dfsg]" *, *`, "write(", printing, ""},
	{`\b(?:printf|puts) *\( *"([^"%]*?)(?:\\n)?" *\)`, `writeln("$1")`, printing, ""},
	{`\bscanf *\( *"%\w+" *, *&?`, "read(", `read with "read" or "?"`, ""},
	{`('[^']*\w)'( [^']*')`, "$1''$2", "write it twice, as in 'it''s'", "an apostrophe ends a string too soon"},
	{`\b(array *\[ *\w+) *[-:] *(\w+ *\])`, "$1..$2", `an array's bounds are written "1..10"`, ""},
	{`\buses +[\w, ]+;`, "", "remove the line; all that is built in needs no unit", `there is no "uses"`},
	{`->`, "^.", `a field behind a pointer is written "p^.next"`, `"->" means nothing here in PL/0`},
	{`->|::`, ".", `write "."`, "this sign means nothing here in PL/0"},
	{`([:=] *)(?:\* *(\w+)|(\w+) *[*^])`, "$1^$2$3", `a pointer type is written "^node"`, ""},
	{`(^|[^\w\s)\]^]|\bbegin|\bthen|\bdo|\belse)( *)[*^](\w+)`, "$1$2$3^", `"^" comes after a pointer, as in "p^"`, ""},
	{`\bnew +(\w+)`, "$1.Create", `an object is made by a constructor, as in "T.Create"`, `"new" gives no value`},
	{`([\w^.\[\]]+) *:= *new\b *\(? *\w+ *\)?`, "new($1)", `"new" is a procedure that sets the pointer, as in "new(p)"`, `"new" gives no value`},
	{`= *(?:enum *)?[({]([\w, ]+)[)}]`, "= ($1)", `an enumeration is written "type colour = (red, green)"`, ""},
	{`= *\[(.+)\]`, "= ($1)", `a constant array is written "(1, 2, 3)"`, ""},
	{`\bclass *(?:extends\b|:) *(\w+)`, "class($1)", `the parent stands in parentheses, as in "class(TShape)"`, "this does not name a parent class"},
	{`^( *)class +(\w+)`, "${1}type $2 = class", "", ""},
	{`(\bpost\b.*) (?:in|at) `, "$1 after ", `the delay follows "after", as in "post tick after 5"`, ""},
	{`\b(\pL\w*)\.(\d+)`, "$1[$2]", `a subscript stands in square brackets, as in "a[1]"`, "a number is no field's name"},
	{`(\d|\))\(`, "$1 * (", "", ""},
	{`([<>]) +=`, "$1=", "", ""},
	{`< +>`, "<>", "", ""},
	{`([\w\]]+) *(?:\*\*|\^) *2\b`, "sqr($1)", "", ""},
	{`\b(if|while|until|and|or|:=)( *\(?)! *`, "$1${2}not ", "", ""},
	{`(:=.*\d),(\d)`, "$1.$2", "", ""},
	{`([^\w.)\]])\.(\d)`, "${1}0.$2", "", ""},
	{`(\d)\.( *[;)*/+-])`, "$1.0$2", `a real has a digit after its point, as in "5.0"`, ""},
	{`(\w+) *([<]=?) *(\w+) *([<]=?) *(\w+)`, "$1 $2 $3 and $3 $4 $5", "", ""},
}

// patterns are compiled when a text is first wrong, so that a right one pays nothing.
var patterns = sync.OnceValue(func() (all []*regexp.Regexp) {
	for _, h := range &habits {
		all = append(all, regexp.MustCompile("(?i)"+h.pattern))
	}
	return all
})

func (m *mender) habits(f finding) (all []guess) {
	const longestLine = 500
	span := m.lineAt(max(f.at.Start, m.start))
	line := m.text.Slice(span)
	if len(line) > longestLine {
		return nil
	}
	for i, pattern := range patterns() {
		for _, match := range pattern.FindAllStringSubmatchIndex(line, -1) {
			with := string(pattern.ExpandString(nil, habits[i].with, line, match))
			if match[1] == len(line) {
				with = strings.TrimRight(with, " ")
			}
			edit := narrowed(span.Start+match[0], line[match[0]:match[1]], with)
			touches := span.Start+match[0] <= max(f.at.End, m.token(m.index(f.at.End)).Span.End) && m.token(m.index(f.at.Start)-1).Span.Start <= span.Start+match[1]
			if touches && !m.inString(edit.Span.Start) {
				all = append(all, guess{edits: []diag.Edit{edit}, hint: habits[i].hint, message: habits[i].message, sure: true})
			}
		}
	}
	return all
}

func (m *mender) inString(offset int) bool {
	t := m.token(m.index(offset))
	return t.Kind == lexer.String && t.Span.Start < offset
}

// narrowed returns the least edit that turns old, which starts at offset, into with.
func narrowed(offset int, old, with string) diag.Edit {
	for old != "" {
		r, size := utf8.DecodeRuneInString(old)
		if !strings.HasPrefix(with, old[:size]) || r == utf8.RuneError {
			break
		}
		offset, old, with = offset+size, old[size:], with[size:]
	}
	for old != "" {
		_, size := utf8.DecodeLastRuneInString(old)
		if !strings.HasSuffix(with, old[len(old)-size:]) {
			break
		}
		old, with = old[:len(old)-size], with[:len(with)-size]
	}
	return diag.Replace(source.Span{Start: offset, End: offset + len(old)}, with)
}
