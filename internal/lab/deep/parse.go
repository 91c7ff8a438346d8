package deep

import (
	"cmp"
	"context"
	"slices"

	"pl0i/internal/lab/parsing"
	"pl0i/internal/text/diag"
	"pl0i/internal/text/source"
)

// Options say how to parse.
type Options struct {
	Backtrack bool // even if there is a table
	Bound     int  // 0 means DefaultBound
}

// A Run is what the automaton did with an input.
type Run struct {
	// Errors is empty if the input is accepted. There are several if parts recovered.
	Errors diag.List
	// Backtracked says why a search picked the rules, and is empty if the tables did.
	Backtracked string
	DeadEnds    int

	grammar *Grammar
	tokens  parsing.Input
	input   []*symbol // one for each token
	legs    []leg
}

// A leg is a stretch of a run up to an error or to the end.
type leg struct {
	first configuration
	rules []*Rule
	outcome
	resumed *configuration // after the error, if a part made it
}

// Parse runs g's automaton on the symbols of text. Its error is
// the context's or that of a limit; those of the input are in the Run.
func Parse(ctx context.Context, g *Grammar, text *source.Text, options Options) (*Run, error) {
	var tables []*Table
	if !options.Backtrack {
		var err error
		if tables, err = Tables(ctx, g); err != nil {
			return nil, err
		}
	}
	return parseWith(ctx, g, text, tables, cmp.Or(options.Bound, DefaultBound))
}

func parseWith(ctx context.Context, g *Grammar, text *source.Text, tables []*Table, bound int) (*Run, error) {
	r := &Run{grammar: g}
	if err := r.split(text); err != nil {
		return nil, err
	}
	p, s := r.newPredictor(tables), &search{machine: machine{input: r.input}, bound: bound}
	reported, exact := -1, newRefiner(r.input, tables)
	for c := (&configuration{state: g.start, stack: s.push(g.axiom, nil)}); c != nil; {
		result, err := r.attempt(ctx, p, s, *c)
		if err != nil {
			return nil, err
		}
		l := leg{first: *c, rules: result.trail.rules(), outcome: result}
		if !result.accepted {
			result.failure = exact.refine(ctx, *c, result, r.Backtracked == "")
			again := result.position <= reported
			if !again {
				r.Errors = append(r.Errors, r.diagnose(result))
			}
			l.resumed, reported = r.recover(result, again), result.position
		}
		r.legs, c = append(r.legs, l), l.resumed
	}
	r.DeadEnds = s.deadEnds
	return r, nil
}

// newPredictor returns nil if there is no table to use.
func (r *Run) newPredictor(tables []*Table) *predictor {
	switch {
	case tables == nil:
		r.Backtracked = "as asked"
		return nil
	case !Deterministic(tables):
		r.Backtracked = "the deep LL table has conflicts"
		return nil
	}
	p := &predictor{machine: machine{input: r.input}, tables: map[*Grammar]*Table{}, exact: true}
	for _, t := range tables {
		p.tables[t.Grammar], p.exact = t, p.exact && t.Complete
	}
	return p
}

// attempt runs from c by the tables, and searches where they cannot be sure.
func (r *Run) attempt(ctx context.Context, p *predictor, s *search, c configuration) (outcome, error) {
	if p == nil {
		return s.run(ctx, c)
	}
	predicted, why, err := p.run(ctx, c)
	if err != nil || why == "" && (predicted.accepted || p.exact) {
		return predicted, err
	}
	searched, err := s.run(ctx, c)
	if why == "" && err == nil && !searched.accepted && searched.last.position <= predicted.position {
		return predicted, nil
	}
	r.Backtracked = cmp.Or(string(why), "the table lacks an entry that its simulation did not reach")
	return searched, err
}

// recover discards the automaton of the part that failed, and skips input up to
// one of its caller's recovery symbols; past it, if that symbol is the part's own.
// It returns nil if the failure was not in a part, or nothing is left to resume with.
func (r *Run) recover(failed outcome, again bool) *configuration {
	s := failed.last.stack
	for s != nil && s.top.resume == nil {
		s = s.below
	}
	if s == nil {
		return nil
	}
	caller, from, depth := s.top.resume, failed.position, 0
	if again {
		from++ // or the same part could fail here for ever
	}
	for position := s.since; position < len(r.input); position++ {
		token := r.input[position]
		closes := token.name == "}" && depth > 0
		if token.name == "{" {
			depth++
		} else if closes {
			depth--
		}
		// A nested block is passed whole, and its end is that of the part only if the part is that block.
		if position < from || depth > 0 || closes && r.input[s.since].name != "{" || !slices.Contains(caller.grammar.recovery, token) {
			continue
		}
		if caller.part.terminals[token.name] != nil {
			position++
		}
		return &configuration{state: caller, stack: s.below, position: position}
	}
	return nil
}

// Accepted reports whether the input is a word of the language.
func (r *Run) Accepted() bool { return len(r.Errors) == 0 }

// Rules returns the rules in the order that they were applied.
func (r *Run) Rules() []*Rule {
	var rules []*Rule
	for _, l := range r.legs {
		rules = append(rules, l.rules...)
	}
	return rules
}
