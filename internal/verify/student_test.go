package verify

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// A student is a one-pass compiler such as a course asks for. It shares no code
// with pl0i. Its course gives its dialect, and it has at most one fault.
type student struct {
	*course
	fault string

	tokens []string
	next   int
	names  []name
	code   []instruction
	level  int
}

type name struct {
	text, kind   string
	level, value int
}

type instruction struct {
	function string
	l, a     int
}

// A mistake ends the compilation, with Wirth's number for it.
type mistake int

type crash struct{}

var studentToken = regexp.MustCompile(`[A-Za-z][A-Za-z0-9]*|\d+|:=|[<>!]=|<>|\S`)

// compile returns the number of the first mistake, or 0, and whether it crashed.
func (s *student) compile(text string) (number mistake, crashed bool) {
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case mistake:
			number = cause
		case crash:
			crashed = true
		default:
			panic(cause)
		}
	}()
	s.tokens = studentToken.FindAllString(text, -1)
	if s.header {
		s.expect("program", 40)
		s.identifier()
		s.expect(";", 5)
	}
	s.block(-1)
	if !s.noDot && !s.has("the end is not checked") {
		s.expect(".", 9)
	}
	if s.next < len(s.tokens) && !s.has("the end is not checked") {
		panic(mistake(9))
	}
	return 0, false
}

func (s *student) has(fault string) bool { return s.fault == fault }

func (s *student) peek() string { return append(s.tokens[s.next:], "")[0] }

func (s *student) takes(word string) bool {
	if s.capitals {
		word = strings.ToUpper(word)
	}
	found := s.peek() == word && word != ""
	if found {
		s.next++
	}
	return found
}

func (s *student) expect(word string, otherwise mistake) {
	if !s.takes(word) {
		panic(otherwise)
	}
}

func (s *student) atName() bool {
	keywords := strings.Fields("const procedure call begin end if then while do odd " + s.variable + " " + s.write + " " + s.read)
	word := s.peek()
	return word != "" && word[0] >= 'A' && !slices.Contains(keywords, strings.ToLower(word)) && (!s.capitals || word == strings.ToUpper(word))
}

func (s *student) identifier() string {
	if !s.atName() {
		panic(mistake(4))
	}
	s.next++
	text := s.tokens[s.next-1]
	if s.has("names are cut short") {
		return text[:min(len(text), 8)]
	}
	return text
}

func (s *student) number() (int, bool) {
	n, err := strconv.Atoi(s.peek())
	if err == nil {
		s.next++
	}
	return n, err == nil
}

func (s *student) find(kinds ...string) name {
	text, names := s.identifier(), slices.Clone(s.names)
	if !s.has("the outermost name wins") {
		slices.Reverse(names)
	}
	i := slices.IndexFunc(names, func(n name) bool { return n.text == text })
	switch {
	case i < 0:
		panic(mistake(11))
	case !slices.Contains(kinds, names[i].kind) && !s.has("kinds are not checked"):
		panic(mistake(12))
	}
	return names[i]
}

func (s *student) emit(function string, l, a int) int {
	s.code = append(s.code, instruction{function, l, a})
	return len(s.code) - 1
}

func (s *student) operation(sign string) {
	if s.has("<= has the code of <") && sign == "<=" || s.has("< and > are swapped") && sign == ">" {
		sign = "<"
	} else if s.has("< and > are swapped") && sign == "<" {
		sign = ">"
	}
	s.emit("OPR", 0, slices.Index(s.operations, sign))
}

func (s *student) access(function string, n name) {
	distance := s.level - n.level
	if s.has("a level difference is at most 1") && function != "CAL" {
		distance = min(distance, 1)
	}
	if s.has("calls have level 0") && function == "CAL" {
		distance = 0
	}
	s.emit(function, distance, n.value)
}

func (s *student) block(own int) {
	jump, outer, size := s.emit("JMP", 0, 0), len(s.names), s.links
	if own >= 0 && !s.has("a procedure has no address until its body") {
		s.names[own].value = jump
	}
	for more := s.takes("const"); more; more = s.takes(",") {
		text := s.identifier()
		s.expect(s.constant, 3)
		value, ok := s.number()
		if !ok {
			panic(mistake(2))
		}
		if s.names = append(s.names, name{text, "const", s.level, value}); s.peek() != "," {
			s.expect(";", 5)
			break
		}
	}
	for more := s.takes(s.variable); more; more = s.takes(",") {
		s.names, size = append(s.names, name{s.identifier(), "var", s.level, size}), size+1
		if s.peek() != "," {
			s.expect(";", 5)
			break
		}
	}
	for s.takes("procedure") {
		s.names = append(s.names, name{s.identifier(), "procedure", s.level, 0})
		s.expect(";", 5)
		s.level++
		s.block(len(s.names) - 1)
		s.level--
		s.expect(";", 5)
	}
	if s.code[jump].a = len(s.code); own >= 0 {
		s.names[own].value = len(s.code)
	}
	if s.has("a frame is too small") && s.level > 0 && size > s.links+1 {
		size--
	}
	if s.has("a frame has no links") {
		size -= s.links
	}
	s.emit("INT", 0, size)
	s.statement()
	s.operation("return")
	if !s.has("locals stay in the table") {
		s.names = s.names[:outer]
	}
}

func (s *student) statement() {
	switch {
	case s.takes("begin"):
		for s.statement(); s.takes(";"); s.statement() {
			if s.has("no empty statement") && strings.EqualFold(s.peek(), "end") {
				panic(mistake(7))
			}
		}
		s.expect("end", 17)
	case s.takes("if"):
		s.condition()
		s.expect("then", 16)
		failed := s.emit("JPC", 0, 0)
		s.statement()
		if s.code[failed].a = len(s.code); s.has("if jumps too far") {
			s.code[failed].a++
		}
	case s.takes("while"):
		s.loop()
	case s.takes(s.call):
		s.access("CAL", s.find("procedure"))
	case s.takes(s.write):
		s.bracketed(s.expression)
		s.operation("write")
	case s.takes(s.read):
		s.operation("read")
		s.bracketed(func() { s.access("STO", s.find("var")) })
	case s.atName() && s.call == "" && s.next+1 < len(s.tokens) && s.tokens[s.next+1] == "(":
		s.access("CAL", s.find("procedure"))
		s.bracketed(func() {})
	case s.atName():
		target := s.find("var")
		s.expect(":=", 13)
		s.expression()
		s.access("STO", target)
	}
}

func (s *student) bracketed(inside func()) {
	if s.brackets {
		s.expect("(", 33)
	}
	if inside(); s.brackets {
		s.expect(")", 22)
	}
}

func (s *student) loop() {
	top := len(s.code)
	s.condition()
	s.expect("do", 18)
	failed := s.emit("JPC", 0, 0)
	s.statement()
	for _, in := range s.code[failed:] {
		if s.has("an inner loop overwrites the outer's start") && in.function == "JMP" {
			top = in.a
		}
	}
	s.emit("JMP", 0, top)
	s.code[failed].a = len(s.code)
}

func (s *student) condition() {
	if s.takes("odd") {
		if s.expression(); s.has("odd is forgotten") {
			return
		}
		s.operation("odd")
		return
	}
	s.expression()
	for _, relation := range []string{"=", "#", "<", "<=", ">", ">="} {
		if s.takes(strings.Replace(relation, "#", s.notEqual, 1)) {
			s.expression()
			s.operation(relation)
			return
		}
	}
	panic(mistake(20))
}

func (s *student) expression() {
	negative := !s.takes("+") && s.takes("-")
	if s.term(); negative && !s.has("a sign takes the whole sum") {
		s.operation("negate")
	}
	for sign := s.peek(); s.takes("+") || s.takes("-"); sign = s.peek() {
		if s.has("sums go from the right") {
			s.expression()
		} else {
			s.term()
		}
		s.operation(sign)
	}
	if negative && s.has("a sign takes the whole sum") {
		s.operation("negate")
	}
}

func (s *student) term() {
	s.factor()
	for sign := s.peek(); s.takes("*") || s.takes("/"); sign = s.peek() {
		if s.has("a product takes the sum after it") {
			s.expression()
		} else {
			s.factor()
		}
		s.operation(sign)
	}
}

func (s *student) factor() {
	if n, ok := s.number(); ok {
		s.emit("LIT", 0, n)
		return
	}
	if s.takes("(") {
		if s.has("nested parentheses crash") && s.peek() == "(" {
			panic(crash{})
		}
		s.expression()
		s.expect(")", 22)
		return
	}
	switch n := s.find("var", "const"); {
	case n.kind != "const":
		s.access("LOD", n)
	case s.has("a local constant in a loop is 0") && n.level > 0 && slices.ContainsFunc(s.code, func(in instruction) bool { return in.function == "JPC" && in.a == 0 }):
		s.emit("LIT", 0, 0)
	default:
		s.emit("LIT", 0, n.value)
	}
}

// run is the student's own machine. It returns what the program writes or, if it cannot write, stores.
func (s *student) run(input []string) (values []int, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("runtime error: %v", cause)
		}
	}()
	var stack [500]int
	top, base := 0, 0
	outer := func(l int) int {
		b := base
		for range l {
			b = stack[b]
		}
		return b
	}
	for p, steps := 0, 0; steps < 20_000; steps++ {
		in := s.code[p]
		switch p++; in.function {
		case "LIT":
			stack[top], top = in.a, top+1
		case "LOD":
			stack[top], top = stack[outer(in.l)+in.a], top+1
		case "STO":
			if top--; s.write == "" {
				values = append(values, stack[top])
			}
			stack[outer(in.l)+in.a] = stack[top]
		case "CAL":
			stack[top], stack[top+1], stack[top+2] = outer(in.l), base, p
			base, p = top, in.a
		case "INT":
			top += in.a
		case "JMP":
			p = in.a
		case "JPC":
			if top--; stack[top] == 0 {
				p = in.a
			}
		default:
			switch sign := s.operations[in.a]; sign {
			case "return":
				if base == 0 {
					return values, nil
				}
				top, base, p = base, stack[base+1], stack[base+2]
			case "read":
				stack[top], _ = strconv.Atoi(input[0])
				top, input = top+1, input[1:]
			case "write":
				top, values = top-1, append(values, stack[top-1])
			case "negate":
				stack[top-1] = -stack[top-1]
			case "odd":
				stack[top-1] &= 1
			default:
				top, stack[top-2] = top-1, calculate(sign, stack[top-2], stack[top-1])
			}
		}
	}
	return values, fmt.Errorf("runtime error: too many steps")
}

func calculate(sign string, a, b int) int {
	if sign == "/" {
		return a / b
	}
	if map[string]bool{"=": a == b, "#": a != b, "<": a < b, "<=": a <= b, ">": a > b, ">=": a >= b}[sign] {
		return 1
	}
	return map[string]int{"+": a + b, "-": a - b, "*": a * b}[sign]
}
