package attribute

import (
	"fmt"
	"slices"

	"pl0i/internal/lab/grammar"
	"pl0i/internal/text/diag"
	"pl0i/internal/text/source"
	"pl0i/internal/typed"
	"pl0i/internal/typed/types"
)

// An order checks that one pass from left to right computes each attribute of a
// rule before it is needed, and adds the copies that the rule leaves unsaid.
type order struct {
	*Language
	*scheme
	places map[*typed.Symbol]int
	known  map[slot]bool // the rule's own results that have a value so far
}

func (o *order) shape(place int) *shape { return o.shapes[o.symbol(place)] }

func (o *order) attribute(s slot) attribute { return o.shape(s.place).attributes[s.attribute] }

func (o *order) name(s slot) string { return o.names[s.place] + "." + o.attribute(s).Name }

func (o *order) span(place int) source.Span {
	if place == 0 {
		return o.rule.LeftSpan
	}
	return o.rule.Items[place-1].Span
}

// result reports whether it is this rule that computes s.
func (o *order) result(s slot) bool { return o.attribute(s).inherited == (s.place > 0) }

func (o *order) check() {
	assigned := map[slot]bool{}
	for _, stage := range o.stages {
		for _, a := range stage.actions {
			a.uses = o.usesIn(a.entry)
			for _, u := range a.uses {
				assigned[u.slot] = assigned[u.slot] || u.access != reading
			}
		}
	}
	o.addCopies(assigned)
	before := len(o.errors)
	for parsed, stage := range o.stages {
		for _, c := range stage.copies {
			o.known[c.to] = true
		}
		for _, a := range stage.actions {
			for _, u := range a.uses {
				o.judge(a, u, parsed)
			}
		}
	}
	if len(o.errors) > before {
		return
	}
	for place := range o.stages {
		for i := range o.shape(place).attributes {
			if s := (slot{place, i}); o.result(s) && !o.known[s] {
				o.missing(s)
			}
		}
	}
}

// addCopies hands each inherited attribute down to its namesakes, and takes a
// synthesized one that no action assigns from its one namesake on the right.
func (o *order) addCopies(assigned map[slot]bool) {
	for i, a := range o.shape(0).attributes {
		left, namesakes := slot{0, i}, []slot{}
		for place := 1; place < len(o.stages); place++ {
			if s := (slot{place, o.shape(place).find(a.Name)}); s.attribute >= 0 &&
				o.attribute(s).inherited == a.inherited && types.Same(o.attribute(s).Type, a.Type) {
				namesakes = append(namesakes, s)
			}
		}
		if a.inherited {
			for _, s := range namesakes {
				o.stages[0].copies = append(o.stages[0].copies, copying{s, left})
			}
		} else if len(namesakes) == 1 && !assigned[left] {
			stage := &o.stages[namesakes[0].place]
			stage.copies = append(stage.copies, copying{left, namesakes[0]})
		}
	}
}

// judge refuses a use that comes at the wrong time, and otherwise notes it in the action.
func (o *order) judge(a *action, u use, parsed int) {
	name, owner := o.name(u.slot), o.names[u.place]
	// An output symbol takes its values until the next symbol that is read.
	over := 0 < u.place && u.place <= parsed &&
		slices.ContainsFunc(o.rule.Items[u.place-1:parsed], func(item grammar.Item) bool { return !o.grammar.IsOutput(item.Symbol) })
	if u.access == byReference && (!o.result(u.slot) || over) {
		u.access = reading // what the procedure does to it is dropped
	}
	switch {
	case u.access == reading && o.result(u.slot) && !o.known[u.slot]:
		o.refuse(diag.Type, u.span, "%s is read before it is computed", name).WithHint(o.unassignedHint(u.slot))
		o.known[u.slot] = true
	case u.access == reading && !o.result(u.slot) && u.place > parsed:
		o.refuse(diag.Type, u.span, "%s cannot be known here: %s is parsed only after this action", name, owner).
			WithHint("one pass gives an action what lies to its left; move it past " + owner)
	case u.access == reading:
	case !o.result(u.slot) && u.place == 0:
		o.refuse(diag.Type, u.span, "%s is inherited, so it is assigned in the rules that have %s on their right side", name, owner)
	case !o.result(u.slot) && !o.grammar.IsNonterminal(o.symbol(u.place)):
		o.refuse(diag.Type, u.span, "%s comes from the text, and cannot be assigned", name)
	case !o.result(u.slot):
		o.refuse(diag.Type, u.span, "%s is synthesized, so it is assigned in the rules for %s", name, o.grammar.Label(o.symbol(u.place)))
	case over:
		o.refuse(diag.Type, u.span, "%s is assigned too late: %s has been parsed already", name, owner).
			WithHint("an inherited attribute is assigned in an action before its symbol")
	default:
		o.known[u.slot], a.stores = true, appendOnce(a.stores, u.binding)
	}
	a.loads = appendOnce(a.loads, u.binding)
	if i := slices.IndexFunc(a.stores, func(b binding) bool { return b.slot == u.slot && b.variable != u.variable }); i >= 0 {
		o.refuse(diag.Name, u.span, "this action calls one symbol both %s and %s", a.stores[i].variable.Name, u.variable.Name)
	}
}

func (o *order) unassignedHint(s slot) string {
	if i := slices.IndexFunc(o.rule.Items, func(item grammar.Item) bool { return item.Symbol == o.rule.Left }); s.place == 0 && i >= 0 {
		return fmt.Sprintf("%s is the left side; the one on the right is %s", o.names[0], o.names[i+1])
	}
	return "assign it first, in this action or an earlier one"
}

func appendOnce(list []binding, b binding) []binding {
	if slices.Contains(list, b) {
		return list
	}
	return append(list, b)
}

func (o *order) missing(s slot) {
	span, where := o.span(s.place), "before "+o.names[s.place]
	if s.place == 0 {
		if span, where = o.rule.Span, "at its end"; len(o.rule.Items) > 0 {
			span = o.span(1).To(o.span(len(o.rule.Items)))
		}
	}
	o.refuse(diag.Type, span, "the rule %s gives %s no value", o.grammar.Show(o.rule), o.name(s)).
		WithHint(fmt.Sprintf("add an action %s, as in { %s := … }", where, o.name(s)))
}
