package trace

import (
	"slices"

	"pl0i/internal/ast"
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
	// alone says that it stands alone at the top of the entry, where it may yet be a procedure's call.
	// Then its arguments take its place.
	alone, isCall bool
	arguments     []root
}

// Follow tells t which entry is about to run. The parser must have recorded its steps.
func (t *Tracer) Follow(entry *ast.Entry, reach Reach) {
	t.text, t.everywhere = entry.Source, reach == Everywhere
	finder := newRootFinder(entry.Steps)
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
		case *ast.Show:
			if f.add(n.Value) {
				f.roots[len(f.roots)-1].alone = true
			}
		case *ast.CallStmt:
			f.addArguments(n.Call)
		case *ast.Post:
			f.addArguments(n.Call)
			f.add(n.Delay)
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

func (f *rootFinder) addArguments(call *ast.Call) {
	f.addWorked([]ast.Expr{call.Receiver})
	for _, arg := range call.Args {
		f.add(arg)
	}
}

// addWorked adds those that are more than one operand.
func (f *rootFinder) addWorked(list []ast.Expr) {
	for _, x := range list {
		if x != nil && len(ast.Parts(x)) > 0 {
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
func (f *rootFinder) add(x ast.Expr) (found bool) {
	last, recorded := f.last[x]
	if x == nil || !recorded {
		return false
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
			return true
		}
	}
	return false
}

func newRootFinder(steps []ast.Step) *rootFinder {
	f := &rootFinder{steps: steps, last: map[ast.Expr]int{}}
	for i, step := range steps {
		f.last[step.Node] = i
	}
	return f
}
