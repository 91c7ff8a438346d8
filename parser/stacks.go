package parser

import (
	"slices"

	"pl0i/internal/ast"
	"pl0i/internal/text/source"
	"pl0i/lexer"
)

// stacks is the state of the two-stack engine. One set serves a whole entry,
// as no expression starts inside another.
type stacks struct {
	operands  []operand
	operators []operator
	brackets  int // open ones on the operator stack
	prefixes  int // unary operators on it

	startsStatement bool       // so "x++" may follow
	inBounds        bool       // a "]" that closes nothing here belongs to a type
	inRangeType     bool       // an "=" outside brackets belongs to a declaration
	whole           []ast.Expr // the operands in hand when the typed lines ran out
}

type operand struct {
	ast.Expr
	selections int // the longest chain of calls, subscripts and fields in it
}

type operator struct {
	op       ast.Op
	priority priority
	// arity is the number of operands; for a bracket, of those before it: one
	// for a call or subscript and none for a parenthesis.
	arity int
	base  int // for a bracket, the height of the operand stack below its operands
	span  source.Span
	text  string
}

func at(span source.Span) ast.At { return ast.At{Span: span} }

func (p *parser) topPriority() priority {
	if len(p.operators) == 0 {
		return bracket
	}
	return p.operators[len(p.operators)-1].priority
}

func (p *parser) topOperands(n int) []operand { return p.operands[len(p.operands)-n:] }

// pushOperator takes the next token as the operator o.
func (p *parser) pushOperator(o operator) {
	t := p.next()
	o.span, o.text = t.Span, t.Text
	if o.priority != bracket && o.arity == 1 {
		p.prefixes++
	}
	p.operators = append(p.operators, o)
	p.record(ast.Step{Move: ast.PushOperator, Read: t.Text, Span: t.Span, Operator: t.Text, Operands: o.arity})
	if p.brackets > maxNesting || p.prefixes > maxNesting {
		p.tooDeep()
	}
}

func (p *parser) popOperator() operator {
	o := p.operators[len(p.operators)-1]
	p.operators = p.operators[:len(p.operators)-1]
	if o.priority != bracket && o.arity == 1 {
		p.prefixes--
	}
	return o
}

// pushOperand takes the next token as an operand, or reports that none is there.
func (p *parser) pushOperand() {
	p.noteDoubledSign()
	var x ast.Expr
	switch t := p.peek(); {
	case t.Soft == lexer.Inherited && p.inMethod:
		x = p.inherited()
	case t.Kind == lexer.Name && (p.startsOperand(t) || p.startsStatement && continuesPlace(p.peekAt(1))):
		x = &ast.Name{At: at(t.Span), Text: p.next().Text}
	case t.Kind == lexer.Integer || t.Kind == lexer.Real || t.Kind == lexer.String:
		x = &ast.Literal{Token: p.next()}
	case t.Kind == lexer.Bad:
		x = &ast.BadExpr{At: at(p.next().Span)}
	default:
		p.missingOperand()
		x = &ast.BadExpr{At: at(p.last.Span.After())}
	}
	p.operands = append(p.operands, operand{Expr: x})
	p.record(ast.Step{Move: ast.PushOperand, Read: p.last.Text, Span: p.last.Span, Node: x})
}

// expressionFrom parses an expression that starts with group, which was read
// as a list of one. The steps from index from on are those inside it.
func (p *parser) expressionFrom(group *ast.Paren, from int) ast.Expr {
	inside, closer := len(p.entry.Steps), p.last
	p.operands = append(p.operands, operand{Expr: group})
	x := p.restOfExpression()
	if p.Steps && x != ast.Expr(group) { // so the parentheses are the engine's after all
		opener := source.Span{Start: group.Span.Start, End: group.Span.Start + 1}
		p.entry.Steps = slices.Insert(p.entry.Steps, inside, ast.Step{Move: ast.Close, Read: ")", Span: closer.Span, Node: group, Operands: 1, Operator: "("})
		p.entry.Steps = slices.Insert(p.entry.Steps, from, ast.Step{Move: ast.PushOperator, Read: "(", Span: opener, Operator: "("})
	}
	return x
}

// replaceOperands puts result in the place of the top count operands.
func (p *parser) replaceOperands(move ast.Move, operator string, count int, result ast.Expr) {
	merged := operand{Expr: result}
	for _, o := range p.topOperands(count) {
		merged.selections = max(merged.selections, o.selections)
	}
	switch result := result.(type) {
	case *ast.Index:
		merged.selections += len(result.Indices) // m[i, j] is m[i][j]
	case *ast.Call, *ast.Field, *ast.Deref:
		merged.selections++
	default:
	}
	p.operands = append(p.operands[:len(p.operands)-count], merged)
	if p.Steps {
		read := p.last
		if move == ast.Apply {
			read = p.lookingAt()
		}
		p.record(ast.Step{Move: move, Read: read.Text, Span: read.Span, Node: result, Operands: count, Operator: operator})
	}
	if merged.selections > maxNesting {
		p.tooDeep()
	}
}

// lookingAt returns the token that made the engine apply an operator.
func (p *parser) lookingAt() lexer.Token {
	if t := p.peek(); p.brackets > 0 || p.infix() != ast.NoOp {
		return t
	}
	return lexer.Token{Span: p.last.Span.After()}
}

func (p *parser) record(step ast.Step) {
	if p.Steps {
		p.entry.Steps = append(p.entry.Steps, step)
	}
}

func (p *parser) result() ast.Expr {
	x := p.operands[0].Expr
	p.operands = p.operands[:0]
	if p.entry.Unfinished && p.whole != nil {
		x, p.whole = &ast.BadExpr{At: at(x.Where()), Parts: p.whole}, nil
	}
	return x
}

func (p *parser) atSubscriptOrArguments() bool {
	if p.at(lexer.LeftParen) {
		return callOf(p.topOperands(1)[0].Expr) != nil
	}
	return p.at(lexer.LeftBracket)
}

// openBracket pushes "(" or "[", which takes along the given number of
// operands before it.
func (p *parser) openBracket(before int) {
	closer := `")"`
	if p.at(lexer.LeftBracket) {
		closer = `"]"`
	}
	p.open(p.peek(), closer)
	p.brackets++
	p.pushOperator(operator{priority: bracket, arity: before, base: len(p.operands) - before})
}

func (p *parser) innermostBracket() operator {
	i := len(p.operators) - 1
	for p.operators[i].priority != bracket {
		i--
	}
	return p.operators[i]
}

func (p *parser) inList() bool { return p.innermostBracket().arity == 1 }

func (p *parser) atClosingBracket() bool {
	if p.brackets == 0 {
		return false
	}
	if p.openers[len(p.openers)-1].Kind == lexer.LeftBracket {
		return p.at(lexer.RightBracket)
	}
	return p.at(lexer.RightParen)
}

// closeBracket makes one operand of all that the bracket on top holds.
func (p *parser) closeBracket() {
	if p.atClosingBracket() {
		p.next()
	}
	opening := p.openers[len(p.openers)-1].Kind
	p.close()
	p.brackets--
	o := p.popOperator()
	inside := make([]ast.Expr, len(p.operands)-o.base)
	for i := range inside {
		inside[i] = p.operands[o.base+i].Expr
	}
	var result ast.Expr
	switch whole := at(p.since(inside[0].Where())); {
	case o.arity == 0:
		result = &ast.Paren{At: at(p.since(o.span)), X: inside[0]}
	case opening == lexer.LeftBracket:
		result = &ast.Index{At: whole, X: inside[0], Indices: inside[1:]}
	default:
		call := callOf(inside[0])
		call.At, call.Args, result = whole, inside[1:], call
	}
	p.replaceOperands(ast.Close, o.text, len(inside), result)
}
