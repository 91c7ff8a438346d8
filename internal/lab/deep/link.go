package deep

import (
	"maps"
	"path/filepath"
	"slices"

	"pl0i/internal/text/diag"
	"pl0i/internal/text/source"
	"pl0i/internal/text/spell"
)

// link turns the names of a file into states and symbols, and reads the files that it uses.
func (r *reader) link() {
	if state, axiom := r.thesis["start-state"], r.thesis["start-nonterm"]; r.start == nil && len(state) == 1 && len(axiom) == 1 {
		r.start = []word{state[0], axiom[0]}
		r.g.settings = slices.Insert(r.g.settings, 0, "start: "+state[0].text+" "+axiom[0].text)
	}
	if r.start == nil {
		r.errorf(diag.Syntax, source.Span{}, `this state grammar has no "start:" line`).
			WithHint(`name the first state and nonterminal, as in "start: s S"`)
		return
	}
	r.cutSymbols()
	r.checkDeclared()
	nonterminals := r.linkRules()
	if r.g.axiom = nonterminals[r.start[1].text]; r.g.axiom == nil {
		r.errorf(diag.Name, r.start[1].span, "the start symbol %s has no rule", source.Quote(r.start[1].text)).
			WithHint(spell.Hint(spell.Nearest(r.start[1].text, slices.Values(slices.Sorted(maps.Keys(nonterminals))))))
		return
	}
	r.g.start = r.mentioned(r.start[0])
	for _, name := range r.final {
		r.mentioned(name).final = true
	}
	for _, s := range r.states {
		s.final = s.final || r.final == nil
	}
	if r.recover == nil {
		r.recover = []word{{text: ";"}, {text: "}"}}
	}
	for _, name := range r.recover {
		r.g.recovery = append(r.g.recovery, r.terminal(name.text))
	}
	for _, p := range r.g.patterns {
		r.terminal(p.Name)
	}
	for _, u := range r.uses {
		r.linkPart(u)
	}
}

func (r *reader) linkRules() map[string]*symbol {
	nonterminals := map[string]*symbol{}
	for _, written := range r.rules {
		if name := written.left.text; nonterminals[name] == nil {
			nonterminals[name] = r.newSymbol(name)
			nonterminals[name].nonterminal = true
		}
	}
	for i, written := range r.rules {
		rule := &Rule{Number: i + 1, from: r.state(written.from.text), to: r.state(written.to.text), left: nonterminals[written.left.text]}
		for _, name := range written.right {
			s := nonterminals[name.text]
			if s == nil {
				s = r.terminal(name.text)
				r.g.terminals[name.text] = s
			}
			rule.right = append(rule.right, s)
		}
		rule.from.rules[rule.left] = append(rule.from.rules[rule.left], rule)
		r.g.Rules = append(r.g.Rules, rule)
	}
	return nonterminals
}

func (r *reader) state(name string) *state {
	if r.states[name] == nil {
		r.states[name] = &state{name: name, grammar: r.g, rules: map[*symbol][]*Rule{}}
	}
	return r.states[name]
}

// mentioned returns the state that a setting names, and warns if no rule has it.
func (r *reader) mentioned(name word) *state {
	if r.states[name.text] == nil {
		d := diag.Errorf(diag.Name, r.g.Source, name.span, "no rule has the state %s", source.Quote(name.text))
		if d.Warning = true; len(r.g.Warnings) < diag.MaxShown {
			d.Hint = spell.Hint(spell.Nearest(name.text, slices.Values(slices.Sorted(maps.Keys(r.states)))))
		}
		r.g.Warnings = append(r.g.Warnings, d)
	}
	return r.state(name.text)
}

func (r *reader) linkPart(u use) {
	s, path := r.mentioned(u.state), filepath.Clean(u.path.text)
	if s.part != nil {
		r.errorf(diag.Name, u.state.span, "the state %s already hands the input to %s", source.Quote(s.name), s.part.Source.Name)
		return
	}
	if !filepath.IsAbs(path) {
		path = filepath.Join(filepath.Dir(r.g.Source.Name), path)
	}
	if s.part = r.grammars[path]; s.part == nil {
		text, err := r.open(path)
		if err == nil {
			s.part, err = r.read(text)
		}
		if list := diag.From(err); list != nil {
			r.errors = append(r.errors, list...)
		} else if err != nil {
			r.errorf(diag.Name, u.path.span, "%v", err)
		}
	}
	s.mark = r.newSymbol("‹" + s.name + "›")
	s.mark.resume = s
	r.g.parts = append(r.g.parts, s)
}
