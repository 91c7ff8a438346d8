package grammar

import (
	"slices"
	"strconv"

	"pl0i/internal/text/diag"
	"pl0i/internal/text/source"
)

const (
	// MaxRules is the most alternatives that a grammar may have.
	MaxRules = 10_000
	// MaxLength is the most symbols that its right sides may hold together.
	MaxLength = 40_000
	// maxText bounds the work done before the other limits can be checked.
	maxText = 4 << 20
)

// Options choose the notation.
type Options struct {
	// EBNF makes brackets repeat, option and group. It implies Wrapped.
	EBNF bool
	// Wrapped lets a rule go on in an indented line that has no arrow.
	Wrapped bool
	// Compact needs no blanks: each character is a symbol, but for a left side's name and "id".
	Compact bool
}

type reader struct {
	Options
	text    *source.Text
	faults  diag.List
	rules   []Production
	helpers []Production // for EBNF's brackets; numbered after the rules as written
	lefts   map[string]bool
	taken   map[string]bool
	counts  map[string]int // of the helpers made for each left side
}

// Read reads the grammar in text. Its error is a diag.List. A notation that
// adds to this one can blank out its additions, and find its way by the spans.
func Read(text *source.Text, options Options) (*Grammar, error) {
	r := &reader{Options: options, text: text, lefts: map[string]bool{}, taken: map[string]bool{}, counts: map[string]int{}}
	if len(text.Content) > maxText {
		return nil, r.errorAt(source.Span{}, "the grammar is larger than the limit of 4 MiB").Err()
	}
	if options.Compact {
		r.findLefts()
	}
	definitions := r.definitions()
	for _, tokens := range definitions {
		r.lefts[tokens[0].text] = true
		for _, t := range tokens {
			r.taken[t.text] = true
		}
	}
	for _, tokens := range definitions {
		if fault := r.define(tokens); fault != nil {
			r.faults = append(r.faults, fault)
		}
	}
	if len(r.faults) > 0 {
		if r.faults.Sort(); r.faults[0].Code == diag.OtherNotation {
			return nil, r.faults[:1] // the flag is the one mistake
		}
		return nil, r.faults
	}
	if len(r.rules) == 0 {
		return nil, r.errorAt(source.Span{}, "the grammar has no rules").WithHint(ruleHint).Err()
	}
	productions, length := slices.Concat(r.rules, r.helpers), 0
	for i, p := range productions {
		if length += len(p.Right); i == MaxRules || length > MaxLength {
			return nil, r.errorAt(p.Span, "the grammar passes the limit of 10,000 rules or 40,000 symbols here").Err()
		}
	}
	return New(text, productions), nil
}

// findLefts reads ahead, since the names of the nonterminals say where compact text is cut.
func (r *reader) findLefts() {
	ahead := &reader{Options: Options{EBNF: r.EBNF}, text: r.text}
	for _, tokens := range ahead.definitions() {
		r.lefts[tokens[0].text] = true
	}
}

const (
	ruleHint  = "a rule looks like A -> a A | ε"
	wirthHint = `Wirth's notation, with "=" and brackets, needs --ebnf`
)

func (r *reader) errorAt(span source.Span, format string, args ...any) *diag.Diagnostic {
	return diag.Errorf(diag.Syntax, r.text, span, format, args...)
}

// define adds the alternatives of one definition.
func (r *reader) define(tokens []token) *diag.Diagnostic {
	if ends(tokens[1], tokens[len(tokens)-1]) {
		tokens = tokens[:len(tokens)-1]
	}
	d := &definition{reader: r, left: Mention{Name{Nonterminal, tokens[0].text}, tokens[0].span}, tokens: tokens[2:]}
	alternatives, fault := d.alternatives(tokens[1], 0)
	if fault == nil && len(d.tokens) > 0 {
		fault = r.errorAt(d.tokens[0].span, "%q closes nothing", d.tokens[0].text).WithHint(bracketHint)
	}
	r.rules = append(r.rules, alternatives...)
	return fault
}

// fresh returns the next unused name of the form left_1, left_2.
func (r *reader) fresh(left string) string {
	for {
		r.counts[left]++
		if name := Derived(left, "_"+strconv.Itoa(r.counts[left])); !r.taken[name] {
			r.taken[name] = true
			return name
		}
	}
}

// Derived returns the name of a nonterminal with an ending added, inside its angle brackets if it has them.
func Derived(name, ending string) string {
	if angledLength(name) > 0 {
		return name[:len(name)-1] + ending + ">"
	}
	return name + ending
}

// StartsRule reports whether line starts a rule or goes on with one.
func StartsRule(line string, options Options) bool {
	s := scanner{Options: Options{EBNF: options.EBNF}, text: &source.Text{Content: line}, end: len(line)}
	_ = s.scan() // what comes before a fault decides
	return len(s.tokens) > 0 && s.tokens[0].kind == bar || slices.ContainsFunc(s.tokens[:min(2, len(s.tokens))], isArrow)
}
