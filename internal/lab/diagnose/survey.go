package diagnose

import (
	"context"
	"fmt"
	"slices"

	"pl0i/internal/lab/automaton"
	"pl0i/internal/lab/class"
	"pl0i/internal/lab/example"
	"pl0i/internal/lab/grammar"
	"pl0i/internal/lab/ll"
	"pl0i/internal/lab/lr"
	"pl0i/internal/lab/sets"
)

const (
	longestLookahead = 3
	mostLookaheads   = 5_000 // that the terminals could make, for a k above 1 to be tried
	mostSuspects     = 5     // conflicts whose sentences are tried for ambiguity
)

// An Answer says whether a grammar is in a class.
type Answer string

// The answers.
const (
	Yes     Answer = "yes"
	No      Answer = "no"
	Unknown Answer = "unknown" // finding out would pass a limit
)

// A Verdict is the answer for one class.
type Verdict struct {
	Class  class.Class
	Answer Answer
}

// A Survey places a grammar among the classes.
type Survey struct {
	Verdicts []Verdict // LL first, and the weaker before the stronger
	// Full says whether it is LL(k), strong or not, from k = 2 on, for each k that strong LL was tried with.
	Full []Answer
	// Ambiguity is nil if the grammar is in some class, which proves that it has none.
	Ambiguity *example.Ambiguity
}

// Classes returns those that the grammar is in.
func (s Survey) Classes() (classes []class.Class) {
	for _, verdict := range s.Verdicts {
		if verdict.Answer == Yes {
			classes = append(classes, verdict.Class)
		}
	}
	return classes
}

// Ambiguous says whether some sentence has two trees. The question has no
// algorithm, so the answer can be Unknown.
func (s Survey) Ambiguous() Answer {
	switch a := s.Ambiguity; {
	case a != nil && a.Trees != nil:
		return Yes
	case a == nil || a.Exhausted:
		return No
	}
	return Unknown
}

// Unambiguous names a class that proves the grammar so, or returns "".
func (s Survey) Unambiguous() string {
	if classes := s.Classes(); len(classes) > 0 {
		return classes[0].String()
	} else if i := slices.Index(s.Full, Yes); i >= 0 {
		return FullName(i)
	}
	return ""
}

// FullName returns the class of an index of Full.
func FullName(i int) string { return fmt.Sprintf("LL(%d)", i+2) }

// NewSurvey tries each class on counted, which is g or its useful part, and looks for ambiguity if none takes it.
func NewSurvey(ctx context.Context, g, counted *grammar.Grammar, effort example.Effort) (Survey, error) {
	var s Survey
	s.tryLookaheads(ctx, counted, "")
	s.tryLookaheads(ctx, counted, lr.Strong)
	lalr := s.tryItemSets(ctx, counted)
	if s.Unambiguous() == "" {
		ambiguity := example.FindAmbiguity(ctx, g, effort, func() []sets.Word { return suspects(ctx, lalr) })
		s.Ambiguity = &ambiguity
	}
	return s, context.Cause(ctx)
}

func (s *Survey) tryFull(t *class.Table) {
	answer := Unknown
	if t != nil && t.OK() || slices.Contains(s.Full, Yes) {
		answer = Yes
	} else if t != nil {
		if ok, err := ll.IsFull(t.Sets); ok {
			answer = Yes
		} else if err == nil {
			answer = No
		}
	}
	s.Full = append(s.Full, answer)
}

// try adds a verdict, and returns the table if it could be built.
func (s *Survey) try(ctx context.Context, g *grammar.Grammar, c class.Class) *class.Table {
	t, err := c.Table(ctx, g)
	answer := No
	if err != nil {
		t, answer = nil, Unknown
	} else if t.OK() {
		answer = Yes
	}
	s.Verdicts = append(s.Verdicts, Verdict{c, answer})
	return t
}

// tryLookaheads stops at the first k that will do, since each longer one will too.
func (s *Survey) tryLookaheads(ctx context.Context, g *grammar.Grammar, method lr.Method) {
	lookaheads := len(g.Terminals)
	for k := 1; k <= longestLookahead; k++ {
		t := s.try(ctx, g, class.Class{Method: method, K: k})
		if method == "" && k > 1 {
			s.tryFull(t)
		}
		if lookaheads *= len(g.Terminals); t == nil || t.OK() || lookaheads > mostLookaheads {
			return
		}
	}
}

// tryItemSets returns the LALR table if it had to be built. Each method takes
// all that the one before it takes.
func (s *Survey) tryItemSets(ctx context.Context, g *grammar.Grammar) (lalr *class.Table) {
	var last *class.Table
	for _, method := range []lr.Method{lr.LR0, lr.SLR, lr.LALR, lr.LR1} {
		switch c := (class.Class{Method: method, K: 1}); {
		case method != lr.LR0 && last == nil:
			s.Verdicts = append(s.Verdicts, Verdict{c, Unknown})
		case last != nil && last.OK():
			s.Verdicts = append(s.Verdicts, Verdict{c, Yes})
		case method == lr.LR1 && slices.ContainsFunc(Conflicts(last), func(c Conflict) bool { return c.Kind != ReduceReduce }):
			// Merging states makes no conflict but reduce/reduce, so the far larger table has this one too.
			s.Verdicts = append(s.Verdicts, Verdict{c, No})
		default:
			if last = s.try(ctx, g, c); method == lr.LALR {
				lalr = last
			}
		}
	}
	return lalr
}

// suspects returns sentences that meet the table's conflicts, where any ambiguity must show.
func suspects(ctx context.Context, t *class.Table) (words []sets.Word) {
	if t == nil {
		return nil
	}
	conflicts := Conflicts(t)
	for _, conflict := range conflicts[:min(len(conflicts), mostSuspects)] {
		for _, choice := range conflict.Choices(ctx, t) {
			if s := choice.Sentence; s != nil && !slices.Contains(words, s.Read+s.Rest) {
				words = append(words, s.Read+s.Rest)
			}
		}
	}
	slices.SortStableFunc(words, func(a, b sets.Word) int { return a.Len() - b.Len() })
	return words
}

// Properties are what can be said of a grammar's symbols without a table.
type Properties struct {
	Nullable, Unreachable, Unproductive []grammar.Symbol
	// Each loop is a path from a nonterminal back to itself. One that lies on an earlier loop gets none of its own.
	Cycles, LeftRecursion [][]grammar.Symbol
	Regular               bool
}

// PropertiesOf examines g.
func PropertiesOf(g *grammar.Grammar) Properties {
	reachable := g.Reachable()
	return Properties{
		Nullable:      those(g.Nonterminals, g.Nullable(), true),
		Unreachable:   append(those(g.Nonterminals, reachable, false), those(g.Terminals, reachable, false)...),
		Unproductive:  those(g.Nonterminals, g.Productive(), false),
		Cycles:        loops(g, g.Units()),
		LeftRecursion: loops(g, g.LeftCorners()),
		Regular:       automaton.IsRegular(g),
	}
}

func those(symbols []grammar.Symbol, property []bool, want bool) (found []grammar.Symbol) {
	for _, s := range symbols {
		if property[s] == want {
			found = append(found, s)
		}
	}
	return found
}

func loops(g *grammar.Grammar, relation grammar.Relation) (found [][]grammar.Symbol) {
	shown := make([]bool, g.Size())
	for _, s := range g.Nonterminals {
		if shown[s] {
			continue
		}
		if loop := relation.Loop(s); loop != nil {
			found = append(found, loop)
			for _, member := range loop {
				shown[member] = true
			}
		}
	}
	return found
}
