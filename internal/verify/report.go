package verify

import (
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"pl0i/internal/text/result"
	"pl0i/internal/text/source"
	"pl0i/internal/text/style"
	"pl0i/internal/typed"
	"pl0i/internal/verify/listing"
)

const (
	refusalKey = "refusal"
	codesKey   = "codes"
	valuesKey  = "values"
	// Of a longer listing, only the lines near the marked one are shown.
	longestListing = 40
	// Past so many failures in one stage, each gets a line.
	mostInFull = 3
)

// A Report is what the tests found. Its JSON is part of the command line's promise.
type Report struct {
	OK       bool              `json:"ok"`
	Dialect  map[string]string `json:"dialect"`
	Stages   []Stage           `json:"stages"`
	Failures []Failure         `json:"failures"`
	Error    string            `json:"error,omitempty"` // why nothing could be tried
}

// NewReport returns one with nothing in it.
func NewReport() *Report {
	return &Report{Dialect: map[string]string{}, Stages: []Stage{}, Failures: []Failure{}}
}

// A Stage is the count of one stage.
type Stage struct {
	Name   string `json:"name"`
	Passed int    `json:"passed"`
	Total  int    `json:"total"`
	// LeftOut programs need a feature that has failed. They are in Total only if all are left out.
	LeftOut int `json:"leftOut,omitempty"`
	// Untried programs came after several hangs. They are in Total.
	Untried int `json:"untried,omitempty"`

	results []testResult
}

type testResult struct {
	name    string
	failure *Failure
	leftOut bool
}

// findings returns all that has been learnt, by the keys that override it.
func (c *compiler) findings() map[string]string {
	all := map[string]string{}
	for _, s := range spellings {
		all[s.key] = c.dialect.get(s.key)
	}
	if c.Runs {
		all[valuesKey], all[refusalKey] = c.surroundings.String(), c.refusal.describe("values")
		return all
	}
	all[listingKey], all[addressesKey], all[refusalKey] = string(c.form), c.addresses.String(), c.refusal.describe("a listing")
	if all[variablesKey] = c.Dialect[variablesKey]; all[variablesKey] == "" && c.firstVariable < typed.LinkCells {
		all[variablesKey] = fmt.Sprintf("3 is expected, but they start at %d, on the links; if the machine keeps those elsewhere, give --dialect variables=%[1]d", c.firstVariable)
	}
	if all[variablesKey] == "" {
		all[variablesKey] = strconv.FormatInt(c.firstVariable, 10)
	}
	if all[codesKey] = strings.Join(c.codes.Unusual(), ", "); all[codesKey] == "" {
		all[codesKey] = "the usual"
	}
	return all
}

// A page is lines that are being put together.
type page struct{ result.Text }

func (p *page) add(role style.Role, format string, args ...any) {
	line := strings.ReplaceAll(fmt.Sprintf(format, args...), "\t", "  ")
	p.Pieces = append(p.Pieces, result.Piece{Text: source.Escape(strings.TrimRight(line, " ")), Role: role})
}

func (r *Report) Write(w io.Writer, sheet style.Sheet) error {
	var p page
	r.addDialect(&p, sheet.TextWidth())
	passed, total := 0, 0
	for _, stage := range r.Stages {
		role, note := style.Plain, ""
		if stage.Passed < stage.Total {
			role = style.Error
		}
		if stage.LeftOut > 0 {
			note = fmt.Sprintf("  (%d left out, for a feature that failed or is missing)", stage.LeftOut)
		}
		if stage.Untried > 0 {
			note += fmt.Sprintf("  (%d not tried, after %d hangs)", stage.Untried, mostHangs)
		}
		p.add(role, "%-12s %3d of %3d%s", stage.Name, stage.Passed, stage.Total, note)
		passed, total = passed+stage.Passed, total+stage.Total
	}
	inStage := map[string]int{}
	for i, f := range r.Failures {
		p.add(style.Plain, "")
		p.add(style.Error, "%s", f.title())
		same := slices.IndexFunc(r.Failures[:i], func(earlier Failure) bool { return earlier.Program == f.Program })
		if inStage[f.Stage]++; same >= 0 {
			p.add(style.Plain, "  It shrinks to the same program as in %s.", r.Failures[same].Stage)
		} else if inStage[f.Stage] <= mostInFull {
			f.addDetails(&p)
		}
	}
	p.add(style.Plain, "")
	if r.OK {
		p.add(style.Strong, "All %s passed.", source.Count(total, "program", "programs"))
	} else {
		p.add(style.Strong, "%d of %s passed.", passed, source.Count(total, "program", "programs"))
	}
	return p.Write(w, sheet)
}

// addDialect shows what is not as Wirth has it, and what every compiler has in its own way.
func (r *Report) addDialect(p *page, width int) {
	keys := slices.Concat([]string{outputKey, inputKey}, Dialect(r.Dialect).unusual(), []string{listingKey, addressesKey, variablesKey, codesKey, valuesKey, refusalKey})
	p.add(style.Strong, "What was learnt of the compiler")
	for i, key := range keys {
		value := r.Dialect[key]
		if value == "" || slices.Index(keys, key) < i || key == addressesKey && value == listing.Usual().String() || key == variablesKey && value == "3" {
			continue
		}
		if key == outputKey && value == none {
			value += ", so the values that are stored are compared"
		}
		for _, line := range result.Wrap(value, max(20, width-18)) {
			p.add(style.Plain, "  %-15s %s", key, line)
			key = ""
		}
	}
	p.add(style.Plain, "")
}

func (f *Failure) title() string {
	if f.Feature != "" {
		return fmt.Sprintf("%s: %s, with %q, which later programs leave out", f.Stage, f.Cause, f.Feature)
	}
	if f.Stage == ownStage && f.Cause != Accepted {
		return fmt.Sprintf("%s: %s, in a part of %s", f.Stage, f.Cause, f.Test)
	}
	return fmt.Sprintf("%s: %s", f.Stage, f.Cause)
}

func marker(marked bool) (style.Role, string) {
	if marked {
		return style.Strong, ">"
	}
	return style.Plain, " "
}

func (f *Failure) addDetails(p *page) {
	for i, line := range strings.Split(strings.TrimSuffix(f.Program, "\n"), "\n") {
		role, mark := marker(i+1 == f.Line && f.Cause == WrongValue)
		p.add(role, "%s %3d | %s", mark, i+1, line)
	}
	if f.Input != "" {
		p.add(style.Plain, "  input:    %s", source.Shorten(strings.Join(strings.Fields(f.Input), " "), 200))
	}
	shown := func(values string) string {
		switch {
		case values == "":
			return "no value"
		case f.stores && strings.ContainsAny(values[:1], "-0123456789"):
			return "stores of " + values
		}
		return values
	}
	p.add(style.Plain, "  expected: %s", strings.Replace(shown(f.Expected), "no value", "a run to the end", 1))
	p.add(style.Plain, "  got:      %s", shown(f.Got))
	if f.Detail != "" {
		p.add(style.Hint, "  = %s", f.Detail)
	}
	if len(f.Listing) == 0 {
		return
	}
	p.add(style.Plain, "  the listing:")
	first := max(0, min(f.ListingLine-longestListing*3/4, len(f.Listing)-longestListing))
	end := min(first+longestListing, len(f.Listing))
	width := 0
	for _, line := range f.Listing[first:end] {
		width = max(width, len(strings.ReplaceAll(line, "\t", "  ")))
	}
	for i := first; i < end; i++ {
		role, mark := marker(i+1 == f.ListingLine)
		line := strings.ReplaceAll(f.Listing[i], "\t", "  ")
		if f.meanings[i] != "" {
			line = fmt.Sprintf("%-*s  ; %s", width, line, f.meanings[i])
		}
		p.add(role, "%s     %s", mark, line)
	}
}
