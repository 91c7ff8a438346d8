package program

import (
	"cmp"
	"slices"
	"sort"

	"pl0i/internal/ast"
	"pl0i/internal/text/source"
	"pl0i/lexer"
)

// A change puts other words in the place of those from first up to end.
type change struct {
	first, end int
	words      []string
	separator  string // that goes with the words, if they are one of a list
}

// An edit is changes that are made together.
type edit []change

type editor struct {
	*Program
	tokens []lexer.Token
	words  []string
	nodes  []ast.Node
}

func newEditor(p *Program) *editor {
	e := &editor{Program: p, tokens: Tokens(p.Text.Content), words: Words(p.Text.Content)}
	p.walk(func(node ast.Node) { e.nodes = append(e.nodes, node) })
	return e
}

func (e *editor) index(offset int) int {
	return sort.Search(len(e.tokens), func(i int) bool { return e.tokens[i].Span.Start >= offset })
}

func (e *editor) wordsOf(span source.Span) []string {
	return e.words[e.index(span.Start):e.index(span.End)]
}

func (e *editor) replace(span source.Span, words ...string) change {
	return change{first: e.index(span.Start), end: e.index(span.End), words: words}
}

func (e *editor) remove(span source.Span, separator string) change {
	return change{first: e.index(span.Start), end: e.index(span.End), separator: separator}
}

// apply returns the words after the edit. A change inside an earlier one is left out.
func (e *editor) apply(changes edit) (words []string) {
	slices.SortStableFunc(changes, func(a, b change) int { return cmp.Or(a.first-b.first, b.end-a.end) })
	next := 0
	for _, c := range changes {
		if c.first < next {
			continue
		}
		words, next = slices.Concat(words, e.words[next:c.first], c.words), c.end
		if c.separator == "" || len(words) == 0 || next == len(e.words) {
			continue
		}
		switch last := words[len(words)-1]; {
		case last == "then" || last == "do": // an empty statement there would puzzle the reader
			return e.words
		case e.words[next] == c.separator:
			next++
		case last == c.separator:
			words = words[:len(words)-1]
		case last == "var" || last == "const": // the section had no other name
			words, next = words[:len(words)-1], next+1
		}
	}
	return append(words, e.words[min(next, len(e.words)):]...)
}

// edits returns all the ways to make the program smaller, those that take most first.
func (e *editor) edits() []edit {
	var large, medium, small []edit
	for _, node := range e.nodes {
		switch n := node.(type) {
		case *ast.RoutineDecl:
			large, medium = append(large, e.withoutRoutine(n)), append(medium, e.inlined(n)...)
		case *ast.Compound:
			large, medium = append(large, e.withoutStatements(n)...), append(medium, e.unwrapped(n)...)
		case *ast.If:
			medium = append(medium, e.narrowed(n, n.Then)...)
		case *ast.While:
			medium = append(medium, e.narrowed(n, n.Body)...)
		case *ast.VarDecl:
			for _, name := range n.Names {
				medium, small = append(medium, e.withoutName(name, name.Span, "1")), append(small, e.merged(name)...)
			}
		case *ast.ConstDecl:
			medium = append(medium, e.withoutName(n.Name, n.Span, e.wordsOf(n.Value.Where())...))
		case ast.Expr:
			small = append(small, e.simplified(n)...)
		default:
		}
	}
	size := func(changes edit) (n int) {
		for _, c := range changes {
			n += c.end - c.first
		}
		return n
	}
	slices.SortStableFunc(large, func(a, b edit) int { return size(b) - size(a) })
	return slices.Concat(large, medium, small)
}

// withoutStatements removes each half of a list, each half of those, and so on.
func (e *editor) withoutStatements(list *ast.Compound) (edits []edit) {
	for size := (len(list.Body) + 1) / 2; size > 0; size /= 2 {
		for part := range slices.Chunk(list.Body, size) {
			edits = append(edits, edit{e.remove(part[0].Where().To(part[len(part)-1].Where()), ";")})
		}
	}
	if end := e.index(list.Span.End) - 1; e.words[end-1] == ";" {
		edits = append(edits, edit{{first: end - 1, end: end}})
	}
	return edits
}

// narrowed puts each of parts in the place of node.
func (e *editor) narrowed(node ast.Node, parts ...ast.Node) (edits []edit) {
	for _, part := range parts {
		edits = append(edits, edit{e.replace(node.Where(), e.wordsOf(part.Where())...)})
	}
	return edits
}

// unwrapped takes away "begin" and "end", unless they are those of a block.
func (e *editor) unwrapped(outer *ast.Compound) (edits []edit) {
	unwrap := func(list *ast.Compound) {
		if words := e.wordsOf(list.Span); len(list.Body) > 0 {
			edits = append(edits, edit{e.replace(list.Span, words[1:len(words)-1]...)})
		}
	}
	if first := e.index(outer.Span.Start); first > 0 && (e.words[first-1] == "then" || e.words[first-1] == "do") {
		unwrap(outer)
	}
	for _, statement := range outer.Body {
		if inner, ok := statement.(*ast.Compound); ok {
			unwrap(inner)
		}
	}
	return edits
}

func (e *editor) calls(routine *ast.RoutineDecl) (calls []*ast.CallStmt) {
	for _, node := range e.nodes {
		if call, ok := node.(*ast.CallStmt); ok && call.Call.Name.Text == routine.Name.Text {
			calls = append(calls, call)
		}
	}
	return calls
}

// withSemicolon returns the span of a routine, up to the end of its last semicolon.
func (e *editor) withSemicolon(routine *ast.RoutineDecl) source.Span {
	if end := e.index(routine.Span.End); end < len(e.words) && e.words[end-1] != ";" && e.words[end] == ";" {
		return routine.Span.To(e.tokens[end].Span)
	}
	return routine.Span
}

func (e *editor) withoutRoutine(routine *ast.RoutineDecl) edit {
	changes := edit{e.replace(e.withSemicolon(routine))}
	for _, call := range e.calls(routine) {
		changes = append(changes, e.remove(call.Span, ";"))
	}
	return changes
}

// inlined puts a procedure's statement in the place of its calls, and the
// procedures inside it in its own place. Its variables become outer ones.
func (e *editor) inlined(routine *ast.RoutineDecl) []edit {
	if routine.Body == nil || len(routine.Body.Items) == 0 {
		return nil
	}
	var inner, variables []string
	for _, item := range routine.Body.Items {
		switch n := item.(type) {
		case *ast.RoutineDecl:
			inner = append(inner, e.wordsOf(e.withSemicolon(n))...)
		case *ast.VarDecl:
			variables = slices.Concat(variables, e.wordsOf(n.Span), []string{","})
		default:
		}
	}
	changes := edit{e.replace(e.withSemicolon(routine), inner...)}
	for _, call := range e.calls(routine) {
		changes = append(changes, e.replace(call.Span, e.wordsOf(routine.Body.Items[len(routine.Body.Items)-1].Where())...))
	}
	edits := []edit{changes}
	if section := slices.Index(e.words[:e.index(routine.Span.Start)], "var"); section >= 0 && variables != nil {
		edits = append(edits, append(slices.Clone(changes), change{first: section + 1, end: section + 1, words: variables}))
	}
	return edits
}

// withoutName removes a declaration and the statements that set or print the name, and puts value for its other uses.
func (e *editor) withoutName(name *ast.Name, declaration source.Span, value ...string) edit {
	changes := edit{e.remove(declaration, ",")}
	scope := e.scopeOf(name)
	for _, node := range e.nodes {
		span := node.Where()
		if span.Start < scope.Start || span.End > scope.End {
			continue
		}
		switch words := e.wordsOf(span); node.(type) {
		case *ast.Assign, *ast.Read, *ast.Write:
			if words[0] == name.Text || len(words) == 2 && words[1] == name.Text {
				changes = append(changes, e.remove(span, ";"))
			}
		case *ast.Name:
			if len(words) == 1 && words[0] == name.Text {
				changes = append(changes, e.replace(span, value...))
			}
		default:
		}
	}
	return changes
}

// scopeOf returns the span of the block that declares name.
func (e *editor) scopeOf(name *ast.Name) source.Span {
	scope := source.Span{End: len(e.Text.Content)}
	for _, node := range e.nodes {
		if r, ok := node.(*ast.RoutineDecl); ok && r.Span.Start < name.Span.Start && name.Span.End <= r.Span.End {
			scope = r.Span
		}
	}
	return scope
}

// merged removes a variable's declaration, with or without a change of its uses to an earlier variable.
func (e *editor) merged(name *ast.Name) []edit {
	edits, scope := []edit{{e.remove(name.Span, ",")}}, e.scopeOf(name)
	for _, node := range e.nodes {
		others, ok := node.(*ast.VarDecl)
		if !ok {
			continue
		}
		for _, other := range others.Names {
			if other.Span.Start >= name.Span.Start {
				return edits
			}
			changes := edit{e.remove(name.Span, ",")}
			for i := e.index(name.Span.End); i < e.index(scope.End); i++ {
				if e.words[i] == name.Text {
					changes = append(changes, change{first: i, end: i + 1, words: []string{other.Text}})
				}
			}
			edits = append(edits, changes)
		}
	}
	return edits
}

// simplified puts an operand or a small number in the place of an expression.
func (e *editor) simplified(x ast.Expr) []edit {
	if first := e.index(x.Where().Start); first > 0 && e.words[first-1] == "!" { // some dialects print only variables
		return nil
	}
	edits := e.narrowed(x, ast.Parts(x)...)
	for _, number := range []string{"1", "0", "2"} {
		edits = append(edits, edit{e.replace(x.Where(), number)})
	}
	return edits
}
