package postfix

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"pl0i/internal/ast"
	"pl0i/internal/text/diag"
	"pl0i/internal/text/result"
	"pl0i/internal/text/source"
	"pl0i/internal/typed"
	"pl0i/internal/typed/builtin"
	"pl0i/internal/typed/types"
)

const mostRows = 10_000

// A cell is a place: so many cells into the variable of that name.
type cell struct {
	variable string
	offset   int
}

// A runner runs written postfix. A name is pushed as a place, and its value is
// taken by the operator, since only that can tell "x 1 +" from "x 1 :=".
type runner struct {
	stack
	places   []cell // for each item of the stack, if it is one
	words    []word
	next     int
	labels   map[string]int
	globals  map[string]*typed.Symbol
	variable func(*typed.Symbol) types.Datum
	stored   map[cell]item // what the run has assigned; the session's store is only read
}

// Run takes entries that are written in postfix, and returns a row for each
// symbol that it comes to. Variable is as for Steps. After an error the rows lead up to it.
func Run(entries []*ast.Entry, globals []*typed.Symbol, variable func(*typed.Symbol) types.Datum) (*result.Table, error) {
	r := &runner{words: wordsOf(entries), labels: map[string]int{}, globals: map[string]*typed.Symbol{}, variable: variable, stored: map[cell]item{}}
	for _, symbol := range globals {
		r.globals[typed.Fold(symbol.Name)] = symbol
	}
	for _, symbol := range globals { // an exact spelling comes first
		r.globals[symbol.Name] = symbol
	}
	for i, w := range r.words {
		if label, marks := strings.CutSuffix(w.text, ":"); marks {
			r.labels[label] = i
		}
	}
	rows := result.NewTable("SYMBOL", "ACTION", "STACK")
	for r.next < len(r.words) {
		w := r.words[r.next]
		r.next++
		if len(w.text) > 1 && strings.HasSuffix(w.text, ":") {
			continue
		}
		if r.next < len(r.words) && isJump(r.words[r.next].text) {
			w.text, w.at.Span.End = w.text+" "+r.words[r.next].text, max(w.at.Span.End, r.words[r.next].at.Span.End)
			r.next++
		}
		action, err := r.do(w)
		if rows.Len() == mostRows {
			err = errors.New("this has not ended after 10,000 symbols")
		}
		if err != nil {
			return rows, diag.Errorf(diag.Runtime, w.at.Source, w.at.Span, "%v", err).Err()
		}
		rows.AddAt(w.at, source.Shorten(w.text, longestValue), action, r.picture())
	}
	return rows, nil
}

func isJump(text string) bool { return slices.Contains([]string{"JMP", "JZ"}, strings.ToUpper(text)) }

func (r *runner) push(it item, place cell) {
	r.stack, r.places = append(r.stack, it), append(r.places, place)
}

// take pops the n operands of w, each with its value as it is now.
func (r *runner) take(w word, n int) ([]item, []cell, error) {
	if len(r.stack) < n {
		return nil, nil, fmt.Errorf("%s takes %s, and the stack has %d", source.Quote(w.text), source.Count(n, "operand", "operands"), len(r.stack))
	}
	operands, places := r.pop(n), slices.Clone(r.places[len(r.places)-n:])
	r.places = r.places[:len(r.stack)]
	for i, place := range places {
		if assigned, changed := r.stored[place]; changed && operands[i].datum.Type.Scalar() {
			operands[i] = assigned
		} else if t := operands[i].datum.Type; t.Scalar() {
			operands[i].text = scalar(t, operands[i].scalar).text
		}
	}
	return operands, places, nil
}

// do runs one symbol, and words what it did.
func (r *runner) do(w word) (string, error) {
	if it, ok := w.literal(); ok {
		r.push(it, cell{})
		return "push " + it.text, nil
	}
	lower := strings.ToLower(w.text)
	switch target, verb, jumps := strings.Cut(w.text, " "); {
	case jumps:
		return r.jump(w, target, strings.EqualFold(verb, "JZ"))
	case isJump(w.text):
		return "", fmt.Errorf("%s needs a label before it", source.Quote(w.text))
	case r.global(w.text) != nil && ast.Infix(w.token()) == ast.NoOp:
		return r.name(w)
	case w.text == ":=", len(w.text) == 2 && w.text[1] == '=' && strings.Contains("+-*/", w.text[:1]):
		return r.assign(w)
	case w.text == "[]", len(w.text) > 1 && w.text[0] == '.':
		return r.pick(w)
	case lower == "write", lower == "!":
		operands, _, err := r.take(w, 1)
		return "print " + join(operands, ""), err
	case lower == "writeln":
		return "end the line", nil
	case slices.Contains([]string{"read", "readln", "?", "call", "vcall", "new", "^"}, lower):
		return "", fmt.Errorf("%s cannot be run here: a view has no input, calls or heap", source.Quote(w.text))
	}
	if operation := operationOf(w); operation != nil {
		operands, _, err := r.take(w, operation.operands)
		if err != nil {
			return "", err
		}
		action, value, err := operation.apply(operands)
		r.push(value, cell{})
		return action + " = " + value.text, err
	}
	return r.name(w)
}

func (r *runner) global(name string) *typed.Symbol {
	if symbol := r.globals[name]; symbol != nil {
		return symbol
	}
	return r.globals[typed.Fold(name)]
}

// name pushes a constant or a variable. One that is not declared is an integer.
func (r *runner) name(w word) (string, error) {
	it, place := scalar(types.Integer, types.Value{}), cell{variable: w.text}
	switch symbol, b := r.global(w.text), builtin.Find(w.text); {
	case symbol == nil && !w.isName():
		return "", fmt.Errorf("%s is no symbol of postfix", source.Quote(w.text))
	case symbol == nil && b != nil && b.Value != nil:
		it, place = scalar(b.Type, *b.Value), cell{}
	case symbol == nil:
	case symbol.Kind == typed.Constant:
		it, place = scalar(symbol.Type.Base(), symbol.Value), cell{}
	case !symbol.Kind.Stored():
		return "", fmt.Errorf("%s is a %s, and has no value to push", source.Quote(w.text), symbol.Noun())
	default:
		if it, place.variable = stored(w.text, r.variable(symbol)), symbol.Name; symbol.Fixed {
			place = cell{}
		}
	}
	it.text = source.Shorten(w.text, longestValue)
	r.push(it, place)
	return "push " + it.text, nil
}

// jump goes to a label, or to the symbol of that number, counted from 1.
func (r *runner) jump(w word, target string, conditional bool) (string, error) {
	to, known := r.labels[target]
	if n, err := strconv.Atoi(target); err == nil {
		to, known = n-1, 1 <= n && n <= len(r.words)+1
	}
	if !known {
		return "", fmt.Errorf("there is no label or symbol %s to jump to", source.Quote(target))
	}
	if conditional {
		operands, _, err := r.take(w, 1)
		if err != nil {
			return "", err
		}
		if t := operands[0].datum.Type; t != types.Boolean && t != types.Integer {
			return "", fmt.Errorf("JZ takes a boolean or an integer, not %s", operands[0].text)
		}
		if operands[0].scalar.Int != 0 {
			return "go on", nil
		}
	}
	r.next = to
	return "jump", nil
}

func (r *runner) assign(w word) (string, error) {
	name := join(r.stack[max(0, len(r.stack)-2):max(0, len(r.stack)-1)], "")
	operands, places, err := r.take(w, 2)
	if err != nil {
		return "", err
	}
	t, value := operands[0].datum.Type, operands[1]
	if w.text != ":=" {
		if _, value, err = operationOf(word{text: w.text[:1]}).apply(operands); err != nil {
			return "", err
		}
	}
	switch value = widened(value, t); {
	case places[0] == cell{}:
		return "", fmt.Errorf("%s needs a variable under the value, and finds %s", source.Quote(w.text), name)
	case !t.Scalar():
		return "", fmt.Errorf("%s is a whole array or record; assign its parts one by one", source.Quote(name))
	case value.datum.Type != t:
		return "", fmt.Errorf("%s is of the type %v, and cannot hold %s", source.Quote(name), t, value.text)
	}
	r.stored[places[0]] = value
	return name + " := " + value.text, nil
}

// pick selects an element or a field, which is a place if the whole is.
func (r *runner) pick(w word) (string, error) {
	count := 1
	if w.text == "[]" {
		count = 2
	}
	operands, places, err := r.take(w, count)
	if err != nil {
		return "", err
	}
	whole, place, t := operands[0], places[0], operands[0].datum.Type
	field := slices.IndexFunc(t.Fields, func(f types.Field) bool { return strings.EqualFold("."+f.Name, w.text) })
	var part item
	name, offset := whole.text+w.text, 0
	switch index := operands[count-1]; {
	case field >= 0:
		part, offset = whole.part(name, t.Fields[field].Type, t.Fields[field].Offset), t.Fields[field].Offset
	case count == 2 && t == types.String && index.datum.Type == types.Integer:
		name, place = whole.text+"["+index.text+"]", cell{}
		part, err = element(name, whole, index.scalar.Int)
	case count == 2 && t.Kind == types.ArrayKind && index.datum.Type == t.Index:
		name, offset = whole.text+"["+index.text+"]", int(index.scalar.Int-t.Low)*t.Elem.Size
		part, err = element(name, whole, index.scalar.Int)
	default:
		err = mismatch(w, operands)
	}
	if place != (cell{}) {
		part.text, place.offset = source.Shorten(name, longestValue), place.offset+offset
	}
	r.push(part, place)
	return "select " + name, err
}
