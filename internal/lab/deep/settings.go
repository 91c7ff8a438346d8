package deep

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"pl0i/internal/lab/grammar"
	"pl0i/internal/text/diag"
	"pl0i/internal/text/source"
	"pl0i/internal/text/spell"
)

func (r *reader) setting(line word) {
	key, value, found := line.cut(":")
	values, keys := value.fields(), []string{"start", "final", "limit", "use", "recover", "token"}
	if slices.Contains([]string{"terms", "nonterms", "states", "start-nonterm", "start-state"}, key.text) && found {
		r.thesis[key.text] = append(r.thesis[key.text], value.list()...)
		return
	}
	switch r.g.settings = append(r.g.settings, key.text+": "+value.text); {
	case !found || len(key.fields()) != 1:
		r.errorf(diag.Syntax, line.span, "this line is neither a rule nor a setting").WithHint(ruleShape + `, a setting "start: s S"`)
	case !slices.Contains(keys, key.text):
		d := r.errorf(diag.Syntax, key.span, "there is no setting %s", source.Quote(key.text))
		if d.Hint = spell.Hint(spell.Nearest(key.text, slices.Values(keys))); d.Hint == "" {
			d.Hint = "the settings are " + strings.Join(keys, ", ")
		}
	case key.text == "start" && r.start != nil, key.text == "limit" && r.g.limit != 0:
		r.errorf(diag.Syntax, key.span, "%s is set twice", source.Quote(key.text))
	case key.text == "start":
		if r.start = values; len(values) != 2 {
			r.errorf(diag.Syntax, line.span, `"start:" takes a state and a nonterminal`).WithHint(`as in "start: s S"`)
		}
	case len(values) == 0:
		r.errorf(diag.Syntax, line.span, "nothing follows %s", source.Quote(line.text))
	case key.text == "limit":
		var err error
		if r.g.limit, err = strconv.Atoi(value.text); err != nil || r.g.limit < 1 {
			r.errorf(diag.Syntax, value.span, "the limit is a depth, so a whole number from 1").WithHint("leave the line out to allow any depth")
		}
	case key.text == "final":
		r.final = append(r.final, values...)
	case key.text == "recover":
		r.recover = append(r.recover, values...)
	case key.text == "token":
		r.token(values[0], value.slice(len(values[0].text), len(value.text)))
	case len(values) == 1:
		r.uses = append(r.uses, use{word{baseName(value.text), value.span}, value})
	default:
		r.uses = append(r.uses, use{values[0], value.slice(len(values[0].text), len(value.text)).trimmed()})
	}
}

// list cuts at commas. One that stands where an element must is itself an element.
func (w word) list() (elements []word) {
	for w.text != "" {
		_, rest, _ := w.slice(1, len(w.text)).cut(",")
		end := 1 + strings.Index(w.text[1:]+",", ",")
		elements, w = append(elements, w.slice(0, end).trimmed()), rest
	}
	return elements
}

// token reads "token: id [a-z]+". Only a "#" with blanks round it starts a comment there.
func (r *reader) token(name, rest word) {
	expression, _, _ := rest.cut(" # ")
	if len(expression.text) > 2 && strings.HasPrefix(expression.text, "/") && strings.HasSuffix(expression.text, "/") {
		expression = expression.slice(1, len(expression.text)-1)
	}
	pattern, fault := grammar.NewPattern(name.text, r.g.Source, expression.span)
	switch {
	case expression.text == "":
		r.errorf(diag.Syntax, name.span, "the token %s has no regular expression", source.Quote(name.text)).WithHint(`as in "token: id [a-z][a-z0-9]*"`)
	case fault != nil:
		r.errors = append(r.errors, fault)
	default:
		r.g.patterns = append(r.g.patterns, pattern)
	}
}

// cutSymbols takes right sides such as "aAb" apart, if it was asked to or if they all look like that.
func (r *reader) cutSymbols() {
	lefts, rights := map[string]bool{}, make([][]string, len(r.rules))
	for i, rule := range r.rules {
		lefts[rule.left.text] = true
		for _, w := range rule.right {
			rights[i] = append(rights[i], w.text)
		}
	}
	if word := grammar.CompactWord(rights, lefts); !r.compact && word != "" && len(r.thesis) == 0 {
		r.g.Notes = append(r.g.Notes, "Symbols run together, as in "+source.Quote(word)+", so the rules are read as with --compact. Put blanks between symbols to keep longer ones.")
	} else if !r.compact {
		if doubt := grammar.RunTogether(slices.Concat(rights...), lefts); doubt != "" {
			r.g.Notes = append(r.g.Notes, doubt)
		}
		return
	}
	for _, p := range r.g.patterns {
		lefts[p.Name] = true // so that it stays whole
	}
	for i, rule := range r.rules {
		r.rules[i].right = nil
		for _, w := range rule.right {
			for _, piece := range grammar.CutCompact(w.text, lefts) {
				r.rules[i].right, w = append(r.rules[i].right, w.slice(0, len(piece))), w.slice(len(piece), len(w.text))
			}
		}
	}
}

// checkDeclared warns of each name that the rules use in another way than the thesis's settings say.
func (r *reader) checkDeclared() {
	lefts, declared := map[string]bool{}, map[string]map[string]bool{}
	for key, words := range r.thesis {
		declared[key] = map[string]bool{}
		for _, w := range words {
			declared[key][w.text] = true
		}
	}
	check := func(key string, w word) {
		if names := declared[key]; names != nil && !names[w.text] && len(r.g.Warnings) < diag.MaxShown {
			d := diag.Warningf(diag.Name, r.g.Source, w.span, "%s is not among the %q", source.Quote(w.text), key+":")
			if d.Suggest(w.text, slices.Values(slices.Sorted(maps.Keys(names)))); declared["nonterms"][w.text] {
				d.Hint = "it has no rule, so it is read as a terminal"
			}
			names[w.text], r.g.Warnings = true, append(r.g.Warnings, d)
		}
	}
	for _, rule := range r.rules {
		lefts[rule.left.text] = true
		check("nonterms", rule.left)
		check("states", rule.from)
		check("states", rule.to)
	}
	for _, rule := range r.rules {
		for _, w := range rule.right {
			if !lefts[w.text] {
				check("terms", w)
			}
		}
	}
}
