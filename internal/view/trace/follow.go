package trace

import (
	"cmp"
	"slices"
	"sort"

	"pl0i/internal/ast"
	"pl0i/internal/engine"
	"pl0i/internal/text/source"
)

// A Reach says which expressions of an entry get a table of the two stacks.
type Reach uint8

// The reaches. Each includes the one before it.
const (
	LoneExpression Reach = iota // an entry that is an expression
	LoneStatement               // also one that is one assignment or print
	Everywhere
)

// A root is an expression that stands directly in a statement.
type root struct {
	node  ast.Expr
	steps []ast.Step
	// printed says that it is an item of a print statement, and last that no later one has a table.
	printed, last bool
}

// Follow tells t which entry is about to run. The parser must have recorded its steps.
func (t *Tracer) Follow(entry *ast.Entry, reach Reach) {
	t.text, t.everywhere = entry.Source, reach == Everywhere
	finder := rootFinder{steps: entry.Steps, last: map[ast.Expr]int{}}
	for i, step := range entry.Steps {
		finder.last[step.Node] = i
	}
	for _, item := range entry.Items {
		switch item.(type) {
		case *ast.Show:
			finder.search(item)
		case *ast.Assign, *ast.Write:
			if t.everywhere || reach == LoneStatement && len(entry.Items) == 1 {
				finder.search(item)
			}
		default:
			if t.everywhere {
				finder.search(item)
			}
		}
	}
	t.roots = finder.roots
	slices.SortFunc(t.roots, func(a, b root) int { return a.node.Where().Start - b.node.Where().Start })
}

type rootFinder struct {
	steps []ast.Step
	last  map[ast.Expr]int // the step that makes each node
	roots []root
}

func (f *rootFinder) search(item ast.Node) {
	parts := func(node ast.Node) []ast.Node {
		if routine, ok := node.(*ast.RoutineDecl); ok && routine.Body != nil {
			return routine.Body.Items
		}
		return ast.Parts(node)
	}
	ast.Walk(item, parts, func(node ast.Node) bool {
		switch n := node.(type) {
		case *ast.Assign:
			f.addSubscripts(n.Target)
			f.add(n.Value)
		case *ast.Read:
			f.addSubscripts(n.Targets...)
		case *ast.Write:
			f.addItems(n.Items)
		case *ast.VarDecl:
			f.add(n.Initial)
		case *ast.ConstDecl, *ast.TypeDecl: // the checker has worked these out
		case ast.Expr:
			f.add(n)
		default:
			return true
		}
		return false
	})
}

// addSubscripts takes what is evaluated of places that are stored into.
func (f *rootFinder) addSubscripts(places ...ast.Expr) {
	for _, place := range places {
		for part := ast.Node(place); ; part = ast.Parts(part)[0] {
			if index, ok := part.(*ast.Index); ok {
				f.addWorked(index.Indices)
			}
			if len(ast.Parts(part)) == 0 {
				break
			}
		}
	}
}

// addWorked adds those that are more than one operand.
func (f *rootFinder) addWorked(list []ast.Expr) {
	for _, x := range list {
		if len(ast.Parts(x)) > 0 {
			f.add(x)
		}
	}
}

// addItems passes over the words round a value, as in ! 'sum: ', a + b.
func (f *rootFinder) addItems(items []ast.Item) {
	first := len(f.roots)
	for _, item := range items {
		if _, literal := item.Value.(*ast.Literal); !literal || len(items) == 1 {
			f.add(item.Value)
		}
	}
	for i := first; i < len(f.roots); i++ {
		f.roots[i].printed, f.roots[i].last = true, i == len(f.roots)-1
	}
}

// add goes back from the step that makes x to where both stacks were empty.
func (f *rootFinder) add(x ast.Expr) {
	last, recorded := f.last[x]
	if x == nil || !recorded {
		return
	}
	operands, operators := 1, 0
	for first := last; first >= 0; first-- {
		switch step := f.steps[first]; step.Move {
		case ast.PushOperand:
			operands--
		case ast.PushOperator:
			operators--
		case ast.Apply, ast.Close:
			operands, operators = operands+step.Operands-1, operators+1
		case ast.Select:
		}
		if operands == 0 && operators == 0 {
			f.roots = append(f.roots, root{node: x, steps: f.steps[first : last+1]})
			return
		}
	}
}

// rootIn returns the first root that shares some of span, or nil.
func (t *Tracer) rootIn(text *source.Text, span source.Span) *root {
	i := sort.Search(len(t.roots), func(i int) bool { return t.roots[i].node.Where().End > span.Start })
	if text != t.text || i == len(t.roots) || t.roots[i].node.Where().Start >= span.End {
		return nil
	}
	return &t.roots[i]
}

// current returns the innermost expression that is being evaluated, or nil.
func (t *Tracer) current() *expression {
	if len(t.open) == 0 {
		return nil
	}
	return t.open[len(t.open)-1]
}

func (t *Tracer) begin(r *root, depth int) {
	if r != nil && !t.cut {
		t.open = append(t.open, &expression{root: r, text: t.text, depth: depth, values: map[source.Span]string{}})
	}
}

// computed notes a value, and shows the table once the whole has its own.
func (t *Tracer) computed(e engine.Event) error {
	r := t.rootIn(e.Source, e.Span)
	if r == nil {
		return nil
	}
	if x := t.current(); x == nil || x.root != r || x.depth != e.Depth {
		if err := t.endAt(e.Depth); err != nil {
			return err
		}
		if t.begin(r, e.Depth); t.cut {
			return nil
		}
	}
	x := t.current()
	x.values[e.Span] = e.Value
	if _, whole := x.value(r.node); whole {
		return t.endAt(e.Depth)
	}
	return nil
}

// endAt ends the expression that the call at depth was evaluating, if any. An
// array or a record has no Computed event, so only what follows it tells its end.
func (t *Tracer) endAt(depth int) error {
	x := t.current()
	if x == nil || x.depth != depth {
		return nil
	}
	t.open = t.open[:len(t.open)-1]
	var err error
	if len(x.values) > 0 || x.called || x.lone { // otherwise it is a place, or a name that stands for itself
		err = t.showExpression(x, false)
	}
	if x.last {
		err = cmp.Or(err, t.release())
	}
	return err
}

// followStacks does what an event that is no value means for the expressions.
func (t *Tracer) followStacks(e engine.Event) error {
	x := t.current()
	switch {
	case x == nil, e.Kind == engine.Allocated, e.Kind == engine.Freed:
	case e.Kind == engine.Evaluated && x.printed && len(x.values) == 0 && !x.called: // an earlier item
	case e.Kind == engine.Called && e.Depth == x.depth+1 && x.makesCall(e.Name):
		x.callee, x.called = e.Name, true
	case e.Kind == engine.Called:
		return t.endAt(e.Depth - 1)
	case e.Kind == engine.Returned:
		err := t.endAt(e.Depth)
		if x = t.current(); x != nil && e.Depth == x.depth+1 {
			x.callee = ""
		}
		return err
	default:
		return t.endAt(e.Depth)
	}
	return nil
}
