package verify

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"strings"
	"time"

	"pl0i/internal/pcode"
	"pl0i/internal/text/diag"
	"pl0i/internal/text/result"
	"pl0i/internal/text/source"
	"pl0i/internal/text/style"
	"pl0i/internal/verify/listing"
	"pl0i/internal/verify/program"
)

// A Pair is a program, and a listing that is meant to do the same.
type Pair struct {
	Program, Listing *source.Text
	Input            func(context.Context) (string, error) // gives lines, until io.EOF
	Timeout          time.Duration
	// These say how to read the listing, where it does not show it.
	Style   *pcode.Style
	Codes   listing.Codes
	Dialect Dialect
}

// Verify runs both. It returns a report with one stage, and the text that says the same to a person.
// The error is a *Stop if nothing could be tried.
func (pair Pair) Verify(ctx context.Context) (*Report, result.Result, error) {
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	clock := time.AfterFunc(pair.Timeout, func() {
		cancel(&Stop{Reason: fmt.Sprintf("the program has not ended after %v; --timeout sets the limit", pair.Timeout)})
	})
	defer clock.Stop()
	input := program.NewInput(func(ctx context.Context) (string, error) {
		clock.Stop() // a person may be typing
		defer clock.Reset(pair.Timeout)
		return pair.Input(ctx)
	})
	p, err := program.Load(ctx, pair.Program)
	if err != nil {
		return nil, nil, cmp.Or[error](context.Cause(ctx), &Stop{"the program has a mistake", err})
	}
	prints, err := p.Prints(ctx, input)
	if err != nil {
		return nil, nil, err
	}
	var c program.Comparison
	code, err := pair.read(ctx)
	if found := diag.From(err); len(found) > 0 { // it fails before it runs
		c.ListingErr = err
		c.Got.Line, _ = found[0].Source.Line(found[0].Span.Start)
	} else if err != nil {
		return nil, nil, err
	} else if c, err = p.Compare(ctx, code, input, program.Watch{Stores: !prints}); err != nil {
		return nil, nil, err
	}
	if c.ProgramErr != nil && input.RanOut() {
		return nil, nil, &Stop{"the program needs more input, on standard input", c.ProgramErr}
	}
	report, text := pair.report(c, !prints)
	return report, text, nil
}

// read takes the listing as pl0i itself would run it or, failing that, as a compiler's whole output.
func (pair Pair) read(ctx context.Context) (*pcode.Program, error) {
	code, err := pcode.Parse(ctx, pair.Listing, pair.Style)
	if err == nil && len(pair.Codes)+len(pair.Dialect) == 0 {
		return code, nil
	}
	codes := listing.Codes{}
	if pair.Style != nil {
		codes.SetStyle(*pair.Style)
	}
	maps.Copy(codes, pair.Codes)
	found := listing.Find(pair.Listing.Content, listing.Form(pair.Dialect[listingKey]), codes)
	if len(found.Rows) == 0 {
		return nil, &Stop{Reason: pair.Listing.Name + ` has no instructions, such as "LIT 0 5"`}
	}
	codes.GuessFunctions(found)
	codes = codes.WithUsual(found)
	return found.Translate(ctx, codes, pair.Dialect.addresses(codes, found))
}

func (pair Pair) report(c program.Comparison, stores bool) (*Report, result.Result) {
	verb, did := "prints", "printed"
	if stores {
		verb, did = "stores", "stored"
	}
	var p page
	report, stage := NewReport(), Stage{Name: "listing", Total: 1, results: []testResult{{name: pair.Listing.Name}}}
	if report.OK = c.Same; c.Same {
		ending := ""
		if c.ProgramErr != nil {
			ending = ", and then both failed: " + messageOf(c.ProgramErr)
		}
		p.add(style.Plain, "The listing does the same as the program: both %s %s%s.", did, source.Count(c.Agreed, "value", "values"), ending)
		stage.Passed = 1
		report.Stages = []Stage{stage}
		return report, &p.Text
	}
	f := Failure{Stage: stage.Name, Test: pair.Listing.Name, Program: pair.Program.Content, Cause: WrongValue, Line: c.Want.Line, ListingLine: c.Got.Line}
	deed := func(value program.Value, err error) (string, string) {
		switch {
		case value.Text != "":
			return value.Text, verb + " " + source.Shorten(value.Text, 100)
		case errors.Is(err, program.ErrEndless):
			return "no end", "does not end"
		case err != nil:
			return messageOf(err), "fails: " + messageOf(err)
		}
		return "", "ends"
	}
	p.add(style.Error, "The listing differs from the program at value %d.", c.Agreed+1)
	side := func(who string, text *source.Text, value program.Value, err error) string {
		brief, what := deed(value, err)
		if lines := strings.Split(text.Content, "\n"); value.Line > 0 && value.Line <= len(lines) {
			p.add(style.Strong, "%s:%d: the %s %s", text.Name, value.Line, who, what)
			p.add(style.Plain, "%3d | %s", value.Line, source.Shorten(lines[value.Line-1], 200))
		}
		return brief
	}
	f.Expected, f.Got = side("program", pair.Program, c.Want, c.ProgramErr), side("listing", pair.Listing, c.Got, c.ListingErr)
	if errors.Is(c.ListingErr, program.ErrEndless) {
		f.Cause = Endless
	} else if c.ListingErr != nil {
		f.Cause = ListingFails
	}
	stage.results[0].failure = &f
	report.Stages, report.Failures = append(report.Stages, stage), append(report.Failures, f)
	return report, &p.Text
}

func messageOf(err error) string {
	if found := diag.From(err); len(found) > 0 {
		return found[0].Message
	}
	return err.Error()
}
