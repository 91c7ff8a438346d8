package page

import (
	"context"
	"errors"
	"io"
	"slices"
	"strings"

	"pl0i/eval"
	"pl0i/internal/ast"
	"pl0i/internal/dialogue"
	"pl0i/internal/engine"
	"pl0i/internal/runtime/textio"
	"pl0i/internal/text/result"
	"pl0i/internal/text/style"
	"pl0i/internal/view/trace"
	"pl0i/lexer"
	"pl0i/parser"
)

const (
	mostEvents        = 3000 // of a trial, which the real run waits for
	longestExpression = 2000 // bytes
)

// stacks is an expression's way through the two stacks.
type stacks struct {
	Source []span     `json:"source"`
	Steps  []stackRow `json:"steps"`
	// Costly says that it makes too many calls for a trial, so there are no steps.
	Costly bool `json:"costly,omitzero"`
}

type stackRow struct {
	Read      string   `json:"read"`
	Action    string   `json:"action"`
	Values    []string `json:"values,omitempty"`
	Operators []string `json:"operators,omitempty"`
	At        *extent  `json:"at,omitempty"`
}

var (
	errEvaluated = errors.New("the expression has its value")
	errCostly    = errors.New("the trial is too long")
)

// note is told of each entry before it runs. Those of a loaded file are passed over.
func (h *host) note(ctx context.Context, entry *ast.Entry) {
	if entry == h.last || entry.Source.Name != dialogue.InputName || len(entry.Items) == 0 {
		return
	}
	h.last = entry
	h.page.send("noted", nil)
	if x := expressionOf(entry.Items[len(entry.Items)-1]); x != nil && len(entry.Errors) == 0 {
		h.followed = x.Where()
		h.try(ctx, entry)
	}
}

// expressionOf returns the expression that a reader sees first in item, if any.
func expressionOf(item ast.Node) ast.Expr {
	var parts []ast.Node
	switch item := item.(type) {
	case *ast.Assign:
		return item.Value
	case *ast.Write: // whose first item is often a caption
		for _, written := range slices.Backward(item.Items) {
			if _, literal := written.Value.(*ast.Literal); !literal {
				return written.Value
			}
		}
	case *ast.Show, *ast.If, *ast.While, *ast.Case, *ast.ConstDecl, *ast.VarDecl:
		parts = ast.Parts(item)
	default:
	}
	for _, part := range parts {
		if x, ok := part.(ast.Expr); ok {
			return x
		}
	}
	return nil
}

// try traces entry up to the expression that is followed, and takes all of that
// back. It comes before the real run, so it sees the values that that will, and
// the real run keeps its speed.
func (h *host) try(ctx context.Context, entry *ast.Entry) {
	trial, ok := h.cutShort(ctx, entry)
	if !ok {
		return
	}
	input, muted := *h.shell.Input, h.screen.muted
	*h.shell.Input, h.screen.muted = textio.Input{Lines: fileText("", "").Lines()}, true
	defer func() { *h.shell.Input, h.screen.muted = input, muted }()

	tracer, events, reached := trace.New(io.Discard, style.Sheet{}, trace.DefaultLimit), 0, false
	tracer.Show = h.showStacks
	tracer.Follow(trial, trace.LoneStatement)
	observe := func(e engine.Event) (enough bool, err error) {
		if events++; events > mostEvents {
			return true, errCostly
		}
		if reached = reached || e.Kind == engine.Showing && e.Span == h.followed; !reached {
			return false, nil
		}
		if _, err := tracer.Observe(e); err != nil || e.Kind != engine.Evaluated || e.Depth > 0 {
			return false, err
		}
		return true, errEvaluated // which may be large, and need not be printed
	}
	h.shell.Session.Try(func() {
		_ = h.shell.Session.Run(ctx, trial, eval.Probes{Mode: engine.Traced, Observer: observe}) // the real run reports a mistake
	})
	if events > mostEvents {
		h.page.send("stacks", stacks{Source: newExcerpt(entry.Source, h.followed).spans(), Steps: []stackRow{}, Costly: true})
	} else {
		_ = tracer.Finish() // showStacks never fails
	}
}

// cutShort returns entry with the followed expression in place of its last item.
func (h *host) cutShort(ctx context.Context, entry *ast.Entry) (*ast.Entry, bool) {
	if size := h.followed.End - h.followed.Start; size == 0 || size > longestExpression {
		return nil, false
	}
	options := h.shell.Session.ParserOptions()
	options.Start, options.Steps, options.Section = h.followed.Start, true, lexer.NoWord
	// Blanks stand for what comes before it, so its spans stay those of the entry.
	text := fileText(entry.Source.Name, strings.Repeat(" ", h.followed.Start)+entry.Source.Slice(h.followed))
	alone, err := parser.Entry(ctx, text.Lines(), options)
	if err != nil || len(alone.Errors) > 0 || len(alone.Items) != 1 {
		return nil, false
	}
	trial := *entry
	trial.Steps = alone.Steps
	trial.Items = append(slices.Clone(entry.Items[:len(entry.Items)-1]), alone.Items[0])
	return &trial, true
}

// show prints a result of the session's. The two stacks of a ":trace" are drawn as well.
func (h *host) show(r result.Result) error {
	_ = h.showStacks(r) // it never fails
	return r.Write(h.shell.Output, h.shell.Sheet)
}

func (h *host) showStacks(r result.Result) error {
	table, ok := r.(*trace.Stacks)
	if !ok || len(table.Steps) == 0 || h.last == nil || table.Steps[0].Place.Span.Start != h.followed.Start {
		return nil
	}
	text := newExcerpt(h.last.Source, h.followed)
	shown := stacks{Source: text.spans()}
	for _, step := range table.Steps {
		shown.Steps = append(shown.Steps, stackRow{step.Read, step.Action, step.Values, step.Operators, text.find(step.Place)})
	}
	h.page.send("stacks", shown)
	return nil
}
