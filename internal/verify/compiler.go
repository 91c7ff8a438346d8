package verify

import (
	"context"
	"strings"
	"time"

	"pl0i/internal/verify/command"
	"pl0i/internal/verify/listing"
	"pl0i/internal/verify/program"
)

// A test is a program, in Wirth's spelling, and what must come of it.
type test struct {
	name, text, input string
	feature           program.Feature // that it tries alone
	own               bool            // it is a lecturer's
	shrunk            bool

	// These are missing if the program is wrong.
	program *program.Program
	survey  program.Survey
	watch   program.Watch
}

// An attempt is a reply, with the listing or the values that it holds.
type attempt struct {
	reply
	listing listing.Listing
	values  []string
	limit   time.Duration
}

// A compiler is the command, and all that has been learnt of it.
type compiler struct {
	Options
	run           func(context.Context, command.Job) (*command.Outcome, error)
	dialect       Dialect
	form          listing.Form
	codes         listing.Codes
	addresses     listing.Addresses
	refusal       *refusal
	surroundings  *surroundings
	firstVariable int64 // its address
	clears        bool  // it stores 0 in its variables
	broken        bool  // it gets a program with no feature wrong
	lingers       bool  // it has been seen to hang after a whole listing
	slowest       time.Duration
	notes         map[program.Feature]string // what a probe saw of an operator's code
}

// prepare finds out what t must do in the dialect. Its error says why t is no right program, or does not run to its end.
func (c *compiler) prepare(ctx context.Context, t test, steps int) (test, error) {
	if t.watch = (program.Watch{MaxMemory: mostMemory}); c.dialect.get(outputKey) == none {
		t.text, t.watch.Stores, t.watch.NoZeros = silenced(t.text, t.own), true, c.clears
	}
	p, err := program.From(ctx, t.text)
	if err != nil {
		return t, err
	}
	return t.with(ctx, p, steps)
}

// with returns t for another program.
func (t test) with(ctx context.Context, p *program.Program, steps int) (test, error) {
	var err error
	t.text, t.program = p.Text.Content, p
	t.survey, err = p.Survey(ctx, t.input, t.watch, steps)
	return t, err
}

// ask runs the compiler on t. It changes nothing, so several may ask at once.
func (c *compiler) ask(ctx context.Context, t test, limit time.Duration) (attempt, error) {
	job := command.Job{Program: c.dialect.spell(t.text), Input: t.input, Limit: limit}
	if c.lingers {
		job.Enough = func(output string) bool { return listing.Find(output, c.form, c.codes).Whole(c.codes, c.addresses) }
	}
	outcome, err := c.run(ctx, job)
	if err != nil {
		return attempt{}, err
	}
	a := attempt{reply: reply{Outcome: outcome, program: job.Program, texts: [regions]string{afterListing: outcome.Out, errorStream: outcome.Err}}, limit: limit}
	if c.Runs {
		c.pickValues(&a)
		return a, nil
	}
	a.listing = listing.Find(outcome.Listing, c.form, c.codes)
	a.gave = a.listing.Whole(c.codes, c.addresses) || len(a.listing.Rows) > 0 && outcome.End == command.Exited && outcome.Status == 0 && c.refusal.gives
	if rows := a.listing.Rows; len(rows) > 0 && !c.Command.WritesFile() {
		lines := strings.SplitAfterN(outcome.Out, "\n", rows[len(rows)-1].Line+1)
		a.texts[upToListing] = strings.Join(lines[:rows[len(rows)-1].Line], "")
		a.texts[afterListing] = outcome.Out[len(a.texts[upToListing]):]
	}
	return a, nil
}

func (c *compiler) pickValues(a *attempt) {
	if c.surroundings != nil {
		a.values = c.surroundings.values(a.Listing)
		a.gave = len(a.values) > 0
	}
}
