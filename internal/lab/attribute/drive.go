package attribute

import (
	"context"
	"errors"
	"slices"

	"pl0i/internal/lab/earley"
	"pl0i/internal/lab/grammar"
	"pl0i/internal/lab/parsing"
	"pl0i/internal/text/diag"
	"pl0i/internal/typed"
	"pl0i/internal/typed/types"
)

// parse has the method's parser drive the evaluation. It returns fault in place of a rejection at the same text.
func (e *evaluation) parse(ctx context.Context, fault *diag.Diagnostic) error {
	var failure, err error
	if e.root = e.newInstance(e.grammar.Start); !e.method.onTree {
		failure, err = e.followParser(ctx)
	} else if e.root.node, err = e.tree(ctx); err == nil {
		failure = e.followTree(ctx)
	}
	if failure != nil {
		return failure
	}
	for _, d := range diag.From(err) {
		if fault != nil && d.Span == fault.Span {
			return fault.Err()
		}
		e.lexicon.reword(e.grammar, d)
	}
	return err
}

// followParser returns the failure of an action, and the parser's own error.
func (e *evaluation) followParser(ctx context.Context) (failure, err error) {
	for first := true; first || failure == errWentBack; first = false {
		parseCtx, stop := context.WithCancelCause(ctx)
		observer := func(step parsing.Step) {
			if failure = e.follow(ctx, step.Action); failure != nil {
				stop(failure)
			}
		}
		if first {
			_, err = e.method.Parse(parseCtx, e.input, observer)
		} else {
			err = e.method.LL.Resume(parseCtx, e.input, observer, e.read, e.unparsed())
		}
		stop(nil)
	}
	return failure, err
}

// unparsed returns what a top-down parser has on its stack, bottom first.
func (e *evaluation) unparsed() (symbols []grammar.Symbol) {
	for i, n := range e.stack {
		from := n.parsed + min(len(e.stack)-1-i, 1) // all but the innermost have a child open
		for _, child := range slices.Backward(n.children[from:]) {
			symbols = append(symbols, child.symbol)
		}
	}
	return symbols
}

// tree returns the text's one derivation tree.
func (e *evaluation) tree(ctx context.Context) (*parsing.Node, error) {
	if e.method.Table != nil {
		return e.method.Parse(ctx, e.input, nil)
	}
	trees, err := earley.Parse(ctx, e.grammar, e.input)
	if err != nil {
		return nil, err
	}
	for queue := [][]*parsing.Node{trees}; len(trees) > 1; queue = queue[1:] {
		a, b := queue[0][0], queue[0][1]
		if a.Rule != b.Rule || !slices.EqualFunc(a.Children, b.Children, func(x, y *parsing.Node) bool { return x.Span == y.Span }) {
			return nil, diag.Errorf(diag.Syntax, e.input.Text, a.Span, "the text is ambiguous: it has two trees, which differ in this %s", e.grammar.Label(a.Symbol)).
				WithHint(`the actions need one; "pl0i grammar derive" draws both`).Err()
		}
		for i := range a.Children {
			queue = append(queue, []*parsing.Node{a.Children[i], b.Children[i]})
		}
	}
	return trees[0], nil
}

// followTree makes the steps that a top-down parser would, if it always knew the right rule.
func (e *evaluation) followTree(ctx context.Context) error {
	for first := true; (first || len(e.stack) > 0) && ctx.Err() == nil; first = false {
		action := parsing.Action{Move: parsing.Match}
		if next := e.next(); next.node.Rule != nil {
			action = parsing.Action{Move: parsing.Expand, Rule: next.node.Rule}
		} else if e.grammar.IsOutput(next.symbol) {
			action.Move = parsing.Emit
		}
		if err := e.follow(ctx, action); err != nil && err != errWentBack {
			return err
		}
	}
	return context.Cause(ctx)
}

// A mark is a place in a rule and in the text, to which a later action of that
// rule can go back. Each use of a rule has its own, so marks nest.
type mark struct {
	parsed, read int
	values       [][]types.Value // that the children had
	held         int64
	written      int // output symbols, which stay
}

// errWentBack ends a parser's run, which must start again from where the evaluation now is.
var errWentBack = errors.New("an action went back to its mark")

// loop does what an action has asked for by calling mark or goBack.
func (e *evaluation) loop(n *instance, a *action) error {
	marked, goesBack := e.code.asked(e.code.mark, e.code.marked), e.code.asked(e.code.goBack, e.code.goingBack)
	switch {
	case goesBack && !e.method.topDown():
		return e.errorf(diag.Runtime, a.span, "an LR parser cannot go back in the text").WithHint(`a loop needs "%parser ll" or "%parser general"`).Err()
	case goesBack && (n.mark == nil || n.mark.parsed == n.parsed):
		return e.errorf(diag.Runtime, a.span, "there is no mark to go back to").WithHint("call mark() in an action further to the left in this rule").Err()
	case goesBack:
		m := n.mark
		for i := m.parsed; i < len(n.children); i++ {
			n.children[i] = &instance{symbol: n.children[i].symbol, node: n.children[i].node, values: slices.Clone(m.values[i])}
		}
		n.parsed, e.read, e.held = m.parsed, m.read, m.held+int64(len(e.output)-m.written)*nodeSize
		return errWentBack
	case marked:
		n.mark = &mark{parsed: n.parsed, read: e.read, held: e.held, written: len(e.output)}
		for _, child := range n.children {
			n.mark.values = append(n.mark.values, slices.Clone(child.values))
		}
	}
	return nil
}

// asked reports whether a procedure has set its flag, and clears that.
func (c *code) asked(procedure, flag *typed.Symbol) bool {
	if !procedure.Used || c.machine.Value(flag).Scalar().Int == 0 {
		return false
	}
	_ = c.machine.Assign(flag, 0, flag.Type, types.Value{}) // only a string can fail
	return true
}
