package native

import (
	"maps"
	"slices"
)

// longestArm bounds the work that is done for nothing when both arms run.
const longestArm = 4

// selectInstead emits, for a short "if" whose outcome may be hard to predict,
// code that works out both arms in spare slots and then selects the results. A
// wrong guess costs a processor as much as some fifty instructions. The branch
// itself follows as it was, for when an arm would fail.
func (e *expander) selectInstead(c *copying, pc int) {
	r := c.Routine
	holds, fails, join := r.arms(pc)
	if join == None || !r.unpredictable(pc, slices.Concat(holds, fails)) || r.IsEntry() && r.Size+2*longestArm > int(r.Globals.Low) {
		return
	}
	branch, asItWas, spare := e.shifted(c, pc), e.newLabels(1), c.Base+Slot(r.Size)
	speculate := func(arm []int) map[Slot]Operand {
		results := map[Slot]Operand{}
		for _, step := range arm {
			in := e.shifted(c, step)
			for _, operand := range in.operands() {
				if result, changed := results[operand.Slot]; changed {
					*operand = result
				}
			}
			results[in.To], in.To, spare = In(spare), spare, spare+1
			in.PC, in.Next, in.Target = pc, following, asItWas
			e.emit(in)
		}
		return results
	}
	ifHolds, ifFails := speculate(holds), speculate(fails)
	compare := branch
	compare.Op, compare.Next, compare.Target = Compare, following, None
	e.emit(compare)
	changed := slices.Concat(slices.Collect(maps.Keys(ifHolds)), slices.Collect(maps.Keys(ifFails)))
	slices.Sort(changed)
	for _, slot := range slices.Compact(changed) {
		choice := branch.as(Select)
		choice.To, choice.Left, choice.Right = slot, In(slot), In(slot)
		if result, ok := ifFails[slot]; ok {
			choice.Left = result
		}
		if result, ok := ifHolds[slot]; ok {
			choice.Right = result
		}
		e.emit(choice)
	}
	e.Code[len(e.Code)-1].Next = c.labels + join
	e.bind(asItWas)
}

// arms follows both ways from the branch at pc, over instructions that change
// nothing but a slot, to where they meet. That is None if they do not meet soon.
func (r *Routine) arms(pc int) (holds, fails []int, join int) {
	follow := func(at int) (path []int) {
		for from := pc; at > from && len(path) <= longestArm; from, at = at, r.Code[at].Next {
			if path = append(path, at); !r.Code[at].harmless() {
				break
			}
		}
		return path
	}
	holds, fails = follow(r.Code[pc].Target), follow(r.Code[pc].Next)
	for i, at := range holds {
		if j := slices.Index(fails, at); j >= 0 {
			return holds[:i], fails[:j], at
		}
	}
	return nil, nil, None
}

func (in *Instruction) harmless() bool {
	switch in.Op {
	case Move, Load, LoadElement, LoadField, Element, Add, Subtract, Multiply, Negate, Min, Max:
		return in.To != Zero
	case Divide:
		return in.Right.Slot == Zero && in.Right.Low > 0 && in.Right.Low&(in.Right.Low-1) == 0
	default:
		return false
	}
}

// unpredictable guesses: two numbers are seldom equal, but either may be the less.
// Arms that only set constants cost next to nothing whichever it is.
func (r *Routine) unpredictable(pc int, steps []int) bool {
	works := slices.ContainsFunc(steps, func(at int) bool { return r.Code[at].Op != Move || r.Code[at].Right.Slot != Zero })
	test := r.Code[pc].Test
	return len(steps) > 0 && (test != Equal && test != EqualReal || !works && len(steps) == 2 && r.Code[steps[0]].To == r.Code[steps[1]].To)
}
