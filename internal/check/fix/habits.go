package fix

import (
	"fmt"
	"regexp"
	"slices"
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
	{`^( *)(?:let|int) +(\w+) *= *`, "${1}var $2 := ", `write "var x := 1"`, ""},
	{`\b(?:float|double) +(\w+(?: *, *\w+)*)( *;| *$)`, "var $1: real$2", "", ""},
	{`^( *)(real|string|boolean|integer) +(\w+(?: *, *\w+)*)`, "${1}var $3: $2", "", ""},
	{`\b(?:float|double) +(\w+)`, "$1: real", "", ""},
	{`(\w+) *:?= *(?:int *\()?input *\(\)\)?`, "read($1)", `reading is a statement, as in "read(x)"`, ""},
	{`(\w+) *:= *(read|readln)\b(?: *\(\))?`, "$2($1)", `reading is a statement, as in "read(x)"`, ""},
	{`\b(?:console\.log|System\.out\.println|Console\.WriteLine|fmt\.Println)\(`, "writeln(", `print with "writeln" or "!"`, ""},
	{`\bcout *<< *([^<]+?)(?: *<< *endl)?( *;| *$)`, "writeln($1)$2", `print with "writeln" or "!"`, ""},
	{`\bcin *>> *(\w+)`, "read($1)", `read with "read" or "?"`, ""},
	{`(^|[\s;])--+( +\pL.*|\pL+ +\pL.*)`, "$1//$2", commentSign, `"--" does not start a comment`},
	{`(^\s*|; *)(?:%+|REM\b)( *\pL.*)`, "$1//$2", commentSign, "this is no comment in PL/0"},
	{`(?:: +=|=:|;=|::=|:==|:=:|:-|<-)`, ":=", assignSign, ""},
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

// unquoted puts quotes round the words after "write" or "!", if none of them means anything.
func (m *mender) unquoted(f finding) (all []guess) {
	near := m.near(f)
	at := slices.IndexFunc(near, func(i int) bool {
		return spelt(m.token(i), "write writeln print ! :=") && m.token(i).Span.End <= f.at.Start && opensStatement(m.token(i-1)) != spelt(m.token(i), ":=")
	})
	if at < 0 {
		return nil
	}
	first := near[at] + 1
	if m.token(first).Kind == lexer.LeftParen {
		first++
	}
	word := m.token(first)
	if !isPlainName(word) || slices.ContainsFunc(m.usesOf(word.Text), func(i int) bool { return i < first }) {
		return nil
	}
	rest := strings.TrimRight(m.content[word.Span.Start:m.lineAt(word.Span.Start).End], "; \t")
	if m.token(first-1).Kind == lexer.LeftParen {
		rest = rest[:max(0, strings.LastIndexByte(rest, ')'))]
	}
	// What follows the last comma may be a value, as in write(The sum is, s).
	texts := []string{rest}
	if comma := strings.LastIndexByte(rest, ','); comma > 0 {
		texts = []string{rest[:comma], rest}
	}
	for _, text := range texts {
		if text != "" && !strings.Contains(text, ":=") && (f.Code == diag.Undeclared || strings.ContainsAny(text, " !?")) {
			g := one(diag.Replace(source.Span{Start: word.Span.Start, End: word.Span.Start + len(text)}, "'"+strings.ReplaceAll(text, "'", "''")+"'"), "text stands in quotes, as in 'hello'")
			if f.Code != diag.Undeclared {
				g.message = "this text has no quotes"
			}
			all = append(all, g)
		}
	}
	return all
}

// bareArguments gives a routine's arguments their brackets.
func (m *mender) bareArguments(f finding) (all []guess) {
	at := m.index(f.at.Start)
	if name := m.token(at - 1); isPlainName(name) && startsValue(m.token(at)) && !m.token(at).First {
		for end := at + 1; end < at+20; end++ {
			if next := m.token(end); next.First || spelt(next, "; . ) end else then do") {
				edits := []diag.Edit{m.insert(at, "(", tight), m.insert(end, ")", trailing)}
				all = append(all, guess{edits: edits, message: fmt.Sprintf("the arguments of %s need parentheses", source.Quote(name.Text)), hint: `a call reads "f(x, y)"`})
				break
			}
		}
	}
	return all
}

// bareValue says what to do with a value that stands as a statement.
func (m *mender) bareValue(f finding) (all []guess) {
	at := m.index(f.at.Start)
	if f.Code != diag.NoStatement {
		return nil
	}
	for i := at + 1; i < m.index(f.at.End) && i < at+20; i++ { // "x -1" is more likely "x := -1" than a difference
		if endsValue(m.token(i-1)) && spelt(m.token(i), "( - +") && !m.touching(i) && m.touching(i+1) {
			all = append(all, m.missing(f, i, ":=", between))
		}
	}
	name := m.token(at).Text
	if m.token(at).Span == f.at && isPlainName(m.token(at)) {
		all = append(all, one(m.insert(at, "call", leading), fmt.Sprintf(`write "call %s" to run it`, source.Shorten(name, 30))))
		if uses := m.usesOf(name); uses[min(1, len(uses)-1)] == at && !m.inFunction(at) {
			all = append(all, one(m.insert(at, "?", leading), `to read a value into it, write "?" before it`))
		}
	}
	if m.inFunction(at) {
		all = append(all, one(m.insert(at, "return", leading), `to give it as the function's value, write "return" before it`))
	}
	return append(all, one(m.insert(at, "!", leading), `to print a value, write "!" before it`))
}

// inFunction reports whether the last header above token i is a function's.
func (m *mender) inFunction(i int) bool {
	for ; i >= 0 && m.token(i).Word != lexer.Procedure; i-- {
		if m.token(i).Word == lexer.Function {
			return true
		}
	}
	return false
}
