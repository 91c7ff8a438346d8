package verify

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"pl0i/internal/pcode"
	"pl0i/internal/text/diag"
	"pl0i/internal/text/source"
	"pl0i/internal/verify/command"
	"pl0i/internal/verify/listing"
	"pl0i/internal/verify/program"
)

// A Cause is the way in which a test failed.
type Cause string

// The causes.
const (
	WrongValue   Cause = "wrong value"
	ListingFails Cause = "listing fails"
	Endless      Cause = "listing does not end"
	NoListing    Cause = "no listing"
	Refused      Cause = "refused a right program"
	Accepted     Cause = "accepted a wrong program"
	Crash        Cause = "crash"
	Hang         Cause = "hang"
	Flood        Cause = "flood of output"
)

const (
	mostShown = 40 // values
	// A listing may ask for any number of cells.
	mostMemory = 16 << 20
)

// A Failure is a program that a compiler got wrong.
type Failure struct {
	Stage    string `json:"stage"`
	Program  string `json:"program"` // as the compiler was given it
	Input    string `json:"input"`
	Expected string `json:"expected"`
	Got      string `json:"got"`
	Cause    Cause  `json:"cause"`

	Test    string          `json:"test"`
	Feature program.Feature `json:"feature,omitempty"` // that later programs leave out
	Detail  string          `json:"detail,omitempty"`
	Line    int             `json:"line,omitempty"` // of Program
	// Listing is the compiler's own lines. ListingLine counts them from 1.
	Listing     []string `json:"listing,omitempty"`
	ListingLine int      `json:"listingLine,omitempty"`

	meanings []listing.Meaning // for each line of Listing, if its code does not say it
	stores   bool
}

// judge returns how a fails t, or nil.
func (c *compiler) judge(ctx context.Context, t test, a attempt) *Failure {
	f := &Failure{Test: t.name, Program: a.program, Input: t.input, Expected: joinValues(t.survey.Values), stores: t.watch.Stores}
	switch {
	case t.program == nil:
		if f.Expected = "a refusal"; c.refusal.likely(a.reply) {
			return nil
		}
		if !f.blameEnd(a) || a.gave && !c.Runs {
			f.Cause, f.Got, f.Detail = Accepted, "no refusal", t.name
		}
	case c.Runs:
		c.judgeValues(t, a, f)
	case !a.gave && f.blameEnd(a):
	case c.refusal.sure(a.reply):
		f.Cause, f.Got = Refused, said(a)
	case len(a.listing.Rows) == 0:
		f.Cause, f.Got = NoListing, said(a)
	default:
		c.judgeListing(ctx, t, a, f)
	}
	if f.Cause == "" {
		return nil
	}
	return f
}

// blameEnd names a run that did not end by itself as the cause, and reports whether it is one.
func (f *Failure) blameEnd(a attempt) bool {
	switch a.End {
	case command.Crashed:
		f.Cause, f.Got = Crash, "the compiler crashed: "+a.Signal
	case command.Hung:
		f.Cause, f.Got = Hang, "the compiler had not ended at the time limit"
	case command.Flooded:
		f.Cause, f.Got = Flood, "the compiler printed more than "+source.Bytes(command.MostOutput)
	}
	return a.End != command.Exited
}

// said returns the line of a that most likely says what is wrong, and the exit status.
func said(a attempt) string {
	lines := slices.DeleteFunc(strings.Split(a.Out+"\n"+a.Err, "\n"), func(line string) bool { return strings.TrimSpace(line) == "" })
	if len(lines) == 0 {
		return fmt.Sprintf("nothing, and exit status %d", a.Status)
	}
	i := slices.IndexFunc(lines, func(line string) bool { return len(complaints(line)) > 0 })
	if i < 0 {
		i = len(lines) - 1
	}
	return fmt.Sprintf("%s (exit status %d)", source.Shorten(strings.TrimSpace(lines[i]), 200), a.Status)
}

func textsOf(values []program.Value) []string {
	texts := make([]string, len(values))
	for i, value := range values {
		texts[i] = value.Text
	}
	return texts
}

func joinValues(values []program.Value) string { return joinTexts(textsOf(values)) }

func joinTexts(texts []string) string {
	if len(texts) > mostShown {
		return strings.Join(texts[:mostShown], " ") + " …"
	}
	return strings.Join(texts, " ")
}

func (c *compiler) judgeValues(t test, a attempt, f *Failure) {
	want, got := textsOf(t.survey.Values), a.values
	if t.own && a.End == command.Exited && slices.Equal(want, strings.Fields(a.Listing)) { // a lecturer's program may print words too
		return
	}
	same := slices.Equal(want, got)
	switch {
	case f.blameEnd(a), same && len(want) > 0 && c.refusal.pattern == nil:
	case c.refusal.sure(a.reply):
		f.Cause, f.Got = Refused, said(a)
	case !same:
		if f.Cause, f.Got = WrongValue, joinTexts(got); len(got) < len(want) && (a.Status != 0 || c.refusal.likely(a.reply) && len(complaints(a.Out+a.Err)) > 0) {
			f.Detail = "it said: " + said(a)
		}
		for i, value := range t.survey.Values {
			if i >= len(got) || got[i] != value.Text {
				f.Line = value.Line
				break
			}
		}
	}
}

func (c *compiler) judgeListing(ctx context.Context, t test, a attempt, f *Failure) {
	codes := c.codes.WithUsual(a.listing)
	comparison, err := c.compare(ctx, t, a.listing, codes, c.addresses)
	if err == nil && comparison.Same || c.agreesOtherwise(ctx, t, a) {
		return
	}
	line := comparison.Got.Line
	got := slices.Clone(t.survey.Values[:min(comparison.Agreed, len(t.survey.Values))])
	switch failure := cmp.Or(err, comparison.ListingErr); {
	case errors.Is(failure, program.ErrEndless):
		f.Cause = Endless
	case failure != nil:
		f.Cause, f.Detail = ListingFails, failure.Error()
		if found := diag.From(failure); len(found) > 0 {
			f.Detail = found[0].Message
			line, _ = found[0].Source.Line(found[0].Span.Start)
		}
	case comparison.Got.Text == "":
		f.Cause, f.Detail = WrongValue, "the listing ends too soon"
	default:
		f.Cause = WrongValue
		got = slices.Concat(got, []program.Value{comparison.Got}, comparison.Listing.Take(ctx, mostShown+1))
	}
	f.Got, f.Line = joinValues(got), comparison.Want.Line
	if f.Cause != WrongValue {
		f.Got = strings.TrimPrefix(f.Got+", and then the "+string(f.Cause), ", and then ")
	}
	lines := strings.Split(a.Listing, "\n")
	for i, row := range a.listing.Rows {
		f.Listing, f.meanings = append(f.Listing, strings.TrimRight(lines[row.Line-1], " \t\r")), append(f.meanings, "")
		if m := codes.Meaning(row); string(m) != row.Function && (!m.IsFunction() || a.listing.Form == listing.Numbers) {
			f.meanings[i] = m
		}
		if row.Line == line {
			f.ListingLine = i + 1
		}
	}
}

func (c *compiler) compare(ctx context.Context, t test, l listing.Listing, codes listing.Codes, addresses listing.Addresses) (program.Comparison, error) {
	code, err := l.Translate(ctx, codes, addresses)
	if err != nil {
		return program.Comparison{}, err
	}
	return t.program.Compare(ctx, code, program.InputOf(t.input), t.watch)
}

// agreesOtherwise tries the other readings of the output. For a lecturer's
// program one of them is pl0i's own, with the instructions beyond Wirth's.
func (c *compiler) agreesOtherwise(ctx context.Context, t test, a attempt) bool {
	for _, other := range a.listing.Others {
		if comparison, err := c.compare(ctx, t, other, c.codes.WithUsual(other), c.addresses); err == nil && comparison.Same && comparison.Agreed > 0 {
			return true
		}
	}
	if !t.own {
		return false
	}
	code, err := pcode.Parse(ctx, &source.Text{FirstLine: 1, Content: a.Listing}, nil)
	if err != nil {
		return false
	}
	comparison, err := t.program.Compare(ctx, code, program.InputOf(t.input), t.watch)
	return err == nil && comparison.Same
}
