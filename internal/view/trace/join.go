package trace

import (
	"cmp"
	"sort"

	"pl0i/internal/ast"
	"pl0i/internal/engine"
	"pl0i/internal/text/source"
)

// This file joins the events of a run to the expressions that they belong to.

// rootIn returns the first root that shares some of span, or nil.
func (t *Tracer) rootIn(text *source.Text, span source.Span) *root {
	if text != t.text {
		return nil
	}
	r := firstIn(t.roots, span)
	if r != nil && r.isCall {
		return firstIn(r.arguments, span)
	}
	return r
}

func firstIn(roots []root, span source.Span) *root {
	i := sort.Search(len(roots), func(i int) bool { return roots[i].node.Where().End > span.Start })
	if i == len(roots) || roots[i].node.Where().Start >= span.End {
		return nil
	}
	return &roots[i]
}

// noteStatement finds out that what looked like an expression is a procedure's call, as it has begun as a statement.
func (t *Tracer) noteStatement(e engine.Event) {
	r := t.rootIn(e.Source, e.Span)
	if r == nil || !r.alone {
		return
	}
	r.isCall = true
	if call, ok := r.node.(*ast.Call); ok && t.everywhere {
		finder := newRootFinder(r.steps)
		finder.addArguments(call)
		r.arguments = finder.roots
	}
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
		x.callee, x.called, x.operated = e.Name, true, x.operated || isOperator(e.Name)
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
