package trace

import (
	"strings"

	"pl0i/internal/ast"
	"pl0i/internal/engine"
)

// An outcome is what became of a step of the parser when the expression ran.
type outcome uint8

const (
	done    outcome = iota
	skipped         // an "and" or "or" stopped before it
	fails
)

// follow notes the calls that the expression itself makes.
func (x *expression) follow(e engine.Event) {
	switch {
	case e.Depth != 1:
	case e.Kind == engine.Called:
		x.callee = e.Name
	case e.Kind == engine.Returned:
		x.callee = ""
	}
}

// outcomes judges each step, up to the one that failed.
func (x *expression) outcomes(failed bool) []outcome {
	all := make([]outcome, len(x.steps))
	if failed {
		all = all[:x.failingStep()+1]
		all[len(all)-1] = fails
	}
	// An operator's step comes straight after those of its right operand.
	for i, skippedFrom := len(all)-1, -1; i >= 0; i-- {
		node := x.steps[i].Node
		if node == nil {
			continue
		}
		if skippedFrom >= 0 && node.Where().Start >= skippedFrom {
			all[i] = skipped
		} else if binary, ok := node.(*ast.Binary); ok && x.stopsEarly(binary) {
			skippedFrom = binary.Right.Where().Start
		} else {
			skippedFrom = -1
		}
	}
	return all
}

func (x *expression) stopsEarly(node *ast.Binary) bool {
	_, computed := x.value(node)
	_, evaluated := x.value(node.Right)
	return (node.Op == ast.And || node.Op == ast.Or) && computed && !evaluated
}

// failingStep returns the call that was under way or else, since only an
// operation can fail, the one that was to take the last value computed.
func (x *expression) failingStep() int {
	last := len(x.steps) - 1
	for ; last >= 0; last-- {
		if _, ok := x.value(x.steps[last].Node); ok {
			break
		}
	}
	for i := last + 1; i < len(x.steps); i++ {
		if x.callee != "" && x.calls(i) || x.callee == "" && (last < 0 || x.takes(i, last)) {
			return i
		}
	}
	return min(last+1, len(x.steps)-1)
}

func (x *expression) calls(i int) bool {
	switch node := x.steps[i].Node.(type) {
	case *ast.Call:
		return strings.EqualFold(node.Name.Text, x.callee)
	case *ast.Name:
		return strings.EqualFold(node.Text, x.callee) && (i+1 == len(x.steps) || x.steps[i+1].Read != "(")
	}
	return false
}

// takes reports whether the node of step i holds that of the earlier step.
func (x *expression) takes(i, earlier int) bool {
	node := x.steps[i].Node
	return node != nil && node.Where().Start <= x.steps[earlier].Node.Where().Start
}
