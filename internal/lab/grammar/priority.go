package grammar

import "slices"

// An Associativity is the word that declares a level of priority.
type Associativity string

// The associativities. Precedence settles nothing between two of its own level.
const (
	Left       Associativity = "%left"
	Right      Associativity = "%right"
	Nonassoc   Associativity = "%nonassoc"
	Precedence Associativity = "%precedence"
)

func isAssociativity(word string) bool {
	return slices.Contains([]Associativity{Left, Right, Nonassoc, Precedence}, Associativity(word))
}

// A level is one declaration. A later one binds more tightly.
type level struct {
	associativity Associativity
	names         []string
}

// A Priority is that of a terminal or of a rule. Level 0 means that it has none.
type Priority struct {
	Name          string // that was declared
	Level         int
	Associativity Associativity
}

func (g *Grammar) setPriorities(levels []level) {
	g.levels, g.priorities = levels, map[string]Priority{}
	for i, l := range levels {
		for _, name := range l.names {
			g.priorities[name] = Priority{name, i + 1, l.associativity}
		}
	}
}

// HasPriorities reports whether any were declared.
func (g *Grammar) HasPriorities() bool { return len(g.levels) > 0 }

// PriorityOf returns that of a terminal.
func (g *Grammar) PriorityOf(terminal Symbol) Priority {
	if g.names[terminal].Kind != Terminal {
		return Priority{}
	}
	return g.priorities[g.names[terminal].Text]
}

// RulePriority returns that of what the rule's "%prec" names, or else of its last terminal.
func (g *Grammar) RulePriority(rule *Rule) Priority {
	if rule.prec != "" {
		return g.priorities[rule.prec]
	}
	for _, s := range slices.Backward(rule.Right) {
		if !g.IsNonterminal(s) {
			return g.PriorityOf(s)
		}
	}
	return Priority{}
}
