package verify

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"time"

	"pl0i/internal/verify/command"
	"pl0i/internal/verify/listing"
	"pl0i/internal/verify/program"
)

// mostGuesses bounds the search for the meanings of one listing's codes.
const mostGuesses = 2000

// A probe is a tiny test that the compiler took, and the meanings that its new codes may have.
type probe struct {
	test
	attempt
	meanings []listing.Meaning // the first is what it is about
}

// A learner tries spellings, and gives codes the meanings under which a probe's listing is right.
type learner struct {
	*compiler
	probes  []probe
	guesses int
}

// try asks for one spelling. It gives nil if that is refused, and otherwise whether the compiler got it right.
func (l *learner) try(ctx context.Context, t test, meanings []listing.Meaning) (*probe, bool, error) {
	t, err := l.prepare(ctx, t, probeSteps)
	if err != nil {
		return nil, false, err
	}
	a, err := l.ask(ctx, t, l.quick(time.Second))
	if err != nil {
		return nil, false, err
	}
	if a.End == command.Exited {
		l.slowest = max(l.slowest, a.Took)
	}
	p := &probe{t, a, meanings}
	if !l.Runs {
		if len(a.listing.Rows) == 0 || a.End != command.Exited && !a.gave || a.gave && l.refusal.sure(a.reply) {
			return p.refused(), false, nil
		}
		l.guesses = 0
		return p, l.solve(ctx, *p), nil
	}
	if slices.Contains(meanings, listing.Read) && l.Value == nil && !l.refusal.sure(a.reply) {
		l.surroundings.learnPrompt(a.Listing, t.survey.Values[0].Text)
		l.pickValues(&p.attempt)
	}
	if f := l.judge(ctx, t, p.attempt); f != nil && (f.Cause != WrongValue || !p.gave) {
		return p.refused(), false, nil
	}
	return p, slices.Equal(p.values, textsOf(t.survey.Values)), nil
}

func (p *probe) refused() *probe {
	p.meanings = nil
	return p
}

// choose settles keys by the first spelling of text that works. If none does,
// the compiler has a fault: it takes the first that was not refused, or else orElse.
func (l *learner) choose(ctx context.Context, t test, meanings []listing.Meaning, orElse Dialect, keys ...string) error {
	var taken *probe
	hangs := 0
	for _, d := range l.combinations(keys...) {
		if d[outputKey] == none || d[inputKey] == none {
			continue
		}
		maps.Copy(l.dialect, d)
		p, works, err := l.try(ctx, t, meanings)
		if err != nil {
			return err
		}
		if works {
			l.refusal.accepted(p.reply)
			l.probes = append(l.probes, *p)
			return nil
		}
		if p.meanings != nil && taken == nil && (len(keys) == 0 || l.refusal.known && (p.gave || l.Runs) && !l.refusal.complains(p.reply, upToListing, regions)) {
			taken, orElse = p, d
		}
		if p.End == command.Hung && !p.gave {
			if hangs++; hangs == mostHangs {
				break
			}
		}
	}
	for _, key := range keys {
		if l.dialect[key] = orElse.get(key); len(l.choices(key)) == 1 {
			l.dialect[key] = l.choices(key)[0]
		}
	}
	if taken != nil {
		l.probes = append(l.probes, *taken)
	}
	return nil
}

// solve looks for meanings of the unknown codes of p under which it is right, and keeps them.
func (l *learner) solve(ctx context.Context, p probe) bool {
	i := slices.IndexFunc(p.listing.Rows, func(row listing.Row) bool { return l.codes.Meaning(row) == "" })
	if i < 0 {
		l.guesses++
		return l.works(ctx, p, l.codes, l.addressesFor(p))
	}
	for _, m := range p.meanings {
		if l.guesses >= mostGuesses || m.IsOperator() && slices.Contains(slices.Collect(maps.Values(l.codes)), m) {
			continue
		}
		if key := l.codes.Bind(p.listing.Rows[i], m); key != "" {
			if l.guesses++; l.solve(ctx, p) {
				return true
			}
			delete(l.codes, key)
		}
	}
	return false
}

func (l *learner) works(ctx context.Context, p probe, codes listing.Codes, addresses listing.Addresses) bool {
	comparison, err := l.compare(ctx, p.test, p.listing, codes, addresses)
	return err == nil && comparison.Same
}

// addressesFor judges by all the probes so far, and these.
func (l *learner) addressesFor(more ...probe) listing.Addresses {
	var listings []listing.Listing
	for _, p := range slices.Concat(l.probes, more) {
		listings = append(listings, p.listing)
	}
	return l.Dialect.addresses(l.codes, listings...)
}

// learnBasics finds the functions of a program with no operator, by the values that it stores.
func (l *learner) learnBasics(ctx context.Context) error {
	if l.Runs {
		return nil
	}
	l.dialect[outputKey], l.clears = none, true
	meanings := []listing.Meaning{listing.Return, listing.Jump, listing.Reserve, listing.Literal, listing.Store, listing.Load, listing.Call}
	if err := l.choose(ctx, probeOf("var x, y; begin x := 7; y := 3; y := x end."), meanings, nil); err != nil {
		return err
	}
	l.addresses, l.clears = l.addressesFor(), false
	for _, p := range l.probes {
		if i := slices.IndexFunc(p.listing.Rows, func(row listing.Row) bool { return l.codes.Meaning(row) == listing.Store }); i >= 0 {
			l.firstVariable = p.listing.Rows[i].A
		}
		exact := p
		exact.watch.NoZeros = false
		l.clears = l.works(ctx, p, l.codes, l.addresses) && !l.works(ctx, exact, l.codes, l.addresses)
	}
	return nil
}

func (l *learner) learnOutput(ctx context.Context) error {
	if l.Runs {
		return nil
	}
	meanings := []listing.Meaning{listing.Write, listing.NewLine, listing.WriteFrom, listing.Return}
	return l.choose(ctx, probeOf("var x, y; begin x := 7; y := 3; ! x; ! y; ! x end."), meanings, Dialect{outputKey: none}, outputKey)
}

func (l *learner) learnInput(ctx context.Context) error {
	if l.Runs && !l.Command.TakesFile() {
		l.dialect[inputKey] = none
		return nil
	}
	t := probeOf("var x, y; begin ? x; ? y; ! y; ! x end.")
	t.input = "234\n167\n"
	before := len(l.probes)
	err := l.choose(ctx, t, []listing.Meaning{listing.Read, listing.ReadInto, listing.Nothing}, Dialect{inputKey: none}, inputKey)
	// An interpreter that prints what it reads, or numbers its prompts, is not wrong; but its values cannot be told from those.
	if l.Runs && len(l.probes) > before && len(l.choices(inputKey)) > 1 {
		if p := l.probes[before]; len(p.values) != len(p.survey.Values) && strings.Contains(p.Listing, "167") && strings.Contains(p.Listing, "234") {
			l.dialect[inputKey] = none
		}
	}
	return err
}

func conditionProbe(condition string) test {
	text := "var x, y; begin y := 0"
	for _, x := range []string{"1", "2", "3"} {
		text += fmt.Sprintf("; x := %s; if %s then y := x; ! y", x, condition)
	}
	return probeOf(text + " end.")
}

func (l *learner) learnOperators(ctx context.Context) error {
	if err := l.choose(ctx, conditionProbe("x = 2"), []listing.Meaning{"=", listing.JumpIfNot, listing.Jump}, nil, equalKey); err != nil {
		return err
	}
	if err := l.choose(ctx, conditionProbe("x # 2"), []listing.Meaning{"#", listing.JumpIfNot, listing.Jump}, nil, notEqualKey); err != nil || l.Runs {
		return err
	}
	var all []probe
	for _, op := range program.Operators() {
		all = append(all, probe{test: probeOf("var x, y; begin x := 7; y := 2; y := x " + string(op) + " y; ! y end."), meanings: []listing.Meaning{listing.Meaning(op)}})
	}
	all = append(all, probe{test: probeOf("var x, y; begin x := 7; y := -x; ! y end."), meanings: []listing.Meaning{listing.Negate}})
	for _, op := range []listing.Meaning{"<", ">=", ">", "<="} {
		all = append(all, probe{test: conditionProbe("x " + string(op) + " 2"), meanings: []listing.Meaning{op, listing.JumpIfNot, listing.Jump}})
	}
	all = append(all, probe{test: conditionProbe("odd x"), meanings: []listing.Meaning{listing.Odd, listing.Mod}},
		probe{test: probeOf("var x; begin x := 0; while x = 0 do x := 2; ! x end."), meanings: []listing.Meaning{listing.Jump}})
	for _, p := range all {
		if err := l.choose(ctx, p.test, p.meanings, nil); err != nil {
			return err
		}
	}
	return nil
}

func (l *learner) learnDeclarations(ctx context.Context) error {
	meanings := []listing.Meaning{listing.Return, listing.Jump, listing.Call}
	if err := l.choose(ctx, probeOf("const c = 7; var x; begin x := c; ! x end."), meanings, nil, constKey); err != nil {
		return err
	}
	if err := l.choose(ctx, probeOf("var x; procedure p; begin x := 7 end; begin x := 3; ! x end."), meanings, nil, procedureKey, lastKey); err != nil {
		return err
	}
	return l.choose(ctx, probeOf("var x; procedure p; begin x := 7 end; begin x := 3; call p; ! x end."), meanings, nil, callKey)
}

// settleCodes gives the codes that no search explained the meanings that they
// were meant to have, so that the tests show the faults. It then corrects slips
// that passed for a dialect.
func (l *learner) settleCodes(ctx context.Context) {
	if l.Runs {
		return
	}
	for _, p := range l.probes {
		meanings := p.meanings
		for _, row := range p.listing.Rows {
			if len(meanings) > 0 && l.codes.Meaning(row) == "" && l.codes.Bind(row, meanings[0]) != "" && meanings[0] != listing.Return {
				meanings = meanings[1:]
			}
		}
	}
	l.addresses = l.addressesFor()
	most := -1
	for _, corrected := range l.codes.Corrections() {
		maps.Copy(corrected, l.Codes)
		if working := len(slices.DeleteFunc(slices.Clone(l.probes), func(p probe) bool { return !l.works(ctx, p, corrected, l.addresses) })); working > most {
			l.codes, most = corrected, working
		}
	}
	l.broken = len(l.probes) > 0 && !l.works(ctx, l.probes[0], l.codes, l.addresses)
	for _, p := range l.probes {
		if p.meanings[0].IsOperator() && !l.works(ctx, p, l.codes, l.addresses) {
			l.noteCode(p)
		}
	}
}

// noteCode remembers that the operator of p has the code of another.
func (l *learner) noteCode(p probe) {
	own := p.meanings[0]
	for _, row := range p.listing.Rows {
		if m := l.codes.Meaning(row); m.IsOperator() && m != own {
			feature, name := program.Feature(own), strconv.Quote(string(own))
			if own == listing.Negate {
				feature, name = program.MinusSign, "the sign"
			}
			l.notes[feature] = fmt.Sprintf("%s is compiled to %s, which is the code of %q", name, row.Code(), m)
		}
	}
}
