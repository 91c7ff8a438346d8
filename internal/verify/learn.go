package verify

import (
	"context"
	"maps"
	"slices"
	"strings"
	"time"

	"pl0i/internal/verify/command"
	"pl0i/internal/verify/listing"
	"pl0i/internal/verify/program"
)

const (
	firstProgram = "var x; begin x := 1 end."
	// A probe that hangs has cost its whole time, so a search gives up after a few.
	mostHangs  = 3
	probeSteps = 10_000
)

func probeOf(text string) test { return test{text: program.LayOut(program.Words(text))} }

// learn finds the dialect, each finding from a probe that needs only the earlier ones.
func (c *compiler) learn(ctx context.Context) error {
	frames, err := c.tryFrames(ctx)
	if err != nil {
		return err
	}
	if c.Runs {
		err = c.learnValues(ctx, frames)
	} else {
		err = c.takeFrame(frames)
	}
	if err != nil {
		return err
	}
	l := &learner{compiler: c}
	steps := []func(context.Context) error{l.learnBasics, l.learnRefusal, l.learnOutput, l.learnOperators, l.learnDeclarations, l.learnInput}
	for i, step := range steps {
		c.progress("learning", i, len(steps))
		if err := step(ctx); err != nil {
			return err
		}
	}
	l.settleCodes(ctx)
	return context.Cause(ctx)
}

// quick is the time limit of a run that may well hang: long beside those seen, and at least floor.
func (c *compiler) quick(floor time.Duration) time.Duration {
	return min(c.Timeout, max(floor, 10*c.slowest))
}

func (c *compiler) choices(key string) []string {
	if value, given := c.Dialect[key]; given {
		return []string{value}
	}
	return spellingOf(key).choices
}

// combinations returns every way to spell the keys, those nearest to Wirth's first.
func (c *compiler) combinations(keys ...string) []Dialect {
	all := []Dialect{{}}
	for _, key := range keys {
		var longer []Dialect
		for _, choice := range c.choices(key) {
			for _, d := range all {
				longer = append(longer, maps.Clone(d))
				longer[len(longer)-1][key] = choice
			}
		}
		all = longer
	}
	slices.SortStableFunc(all, func(a, b Dialect) int { return len(a.unusual()) - len(b.unusual()) })
	return all
}

// unusual returns the keys that d does not spell as Wirth does.
func (d Dialect) unusual() (keys []string) {
	for _, s := range spellings {
		if d.get(s.key) != s.choices[0] {
			keys = append(keys, s.key)
		}
	}
	return keys
}

// A frame is one spelling of the first program, and the compiler's reply.
type frame struct {
	attempt
	dialect Dialect
	doubts  int // signs that it was refused
}

// tryFrames tries spellings of the first program, until a listing comes with no
// sign of a refusal. An interpreter prints nothing for it, so all are tried.
func (c *compiler) tryFrames(ctx context.Context) (frames []frame, err error) {
	limit, hangs := c.Timeout, 0
	for _, d := range c.combinations(headerKey, varKey, capitalsKey, dotKey) {
		maps.Copy(c.dialect, d)
		a, err := c.ask(ctx, probeOf(firstProgram), limit)
		if err != nil {
			return nil, err
		}
		f := frame{attempt: a, dialect: d, doubts: len(complaints(a.Out + "\n" + a.Err))}
		if a.End == command.Exited {
			c.slowest = max(c.slowest, a.Took)
		}
		if a.Status != 0 && (a.End != command.Hung || !f.compiled()) {
			f.doubts++
		}
		if strings.TrimSpace(a.Err) != "" { // it may be a message in any language
			f.doubts++
		}
		if frames = append(frames, f); f.doubts == 0 && f.compiled() {
			break
		}
		if a.End == command.Hung || a.End == command.Flooded {
			if hangs, limit = hangs+1, c.quick(time.Second); hangs > mostHangs+1 {
				break
			}
		}
	}
	return frames, nil
}

// compiled reports whether the listing has the first program's constant, and something after it.
func (f frame) compiled() bool {
	rows := f.listing.Rows
	return len(rows) > 2 && slices.ContainsFunc(rows[1:len(rows)-1], func(row listing.Row) bool { return row.A == 1 })
}

func byDoubts(frames []frame) []frame {
	return slices.SortedStableFunc(slices.Values(frames), func(a, b frame) int { return a.doubts - b.doubts })
}

func (c *compiler) takeFrame(frames []frame) error {
	for _, f := range byDoubts(frames) {
		if f.compiled() {
			maps.Copy(c.dialect, f.dialect)
			c.form, c.lingers = f.listing.Form, f.End == command.Hung
			c.codes.GuessFunctions(f.listing)
			c.addresses = c.Dialect.addresses(c.codes, f.listing)
			c.refusal.accepted(f.reply)
			return nil
		}
	}
	return c.giveUp(frames[0].attempt, "no spelling of this program gave a listing",
		"if the command runs programs, or its code is not for Wirth's machine, add --runs")
}

// learnValues finds the frame and the output statement with which an interpreter prints a probe's values.
func (c *compiler) learnValues(ctx context.Context, frames []frame) error {
	var first *attempt
	frames, hangs := byDoubts(frames), 0
	for _, f := range frames {
		if f.doubts > 0 && frames[0].doubts == 0 {
			break
		}
		maps.Copy(c.dialect, f.dialect)
		for _, output := range c.choices(outputKey) {
			c.dialect[outputKey] = output
			t, err := c.prepare(ctx, probeOf("var x, y; begin x := 234; y := 167; ! y; ! x; ! y end."), probeSteps)
			if err != nil {
				return err
			}
			a, err := c.ask(ctx, t, c.quick(time.Second))
			if err != nil {
				return err
			}
			want := textsOf(t.survey.Values)
			if c.surroundings = (&surroundings{pattern: c.Value}); c.Value == nil {
				c.surroundings = learnSurroundings(a.Listing, want)
			}
			if c.pickValues(&a); slices.Equal(a.values, want) {
				c.refusal.accepted(a.reply)
				return nil
			}
			if first == nil {
				first = &a
			}
			if a.End == command.Hung || a.End == command.Flooded {
				if hangs++; hangs > mostHangs {
					return c.giveUpValues(*first)
				}
			}
		}
	}
	return c.giveUpValues(*first)
}

func (c *compiler) giveUpValues(a attempt) error {
	return c.giveUp(a, "no spelling of this program printed its values", "--dialect 'output=show(x)' gives a spelling, and --value REGEX finds a value among other text")
}

// learnRefusal compares the replies to a right program and to plainly wrong ones with the same words.
func (l *learner) learnRefusal(ctx context.Context) error {
	var replies []reply
	for _, statement := range []string{"y := z", "y := := x", "y x := ; 1"} {
		text := "var x, y; begin x := 1; " + statement + " end."
		if l.Runs {
			text = "var x, y; begin x := 1; ! x; " + statement + " end."
		}
		t, _ := l.prepare(ctx, probeOf(text), probeSteps) // it is wrong
		a, err := l.ask(ctx, t, l.quick(time.Second))
		if err != nil {
			return err
		}
		a.gave = a.gave || len(a.listing.Rows) > 0
		replies = append(replies, a.reply)
	}
	l.refusal.learn(replies)
	return nil
}
