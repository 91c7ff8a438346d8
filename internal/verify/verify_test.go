package verify

import (
	"encoding/xml"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"pl0i/internal/check/lint"
	"pl0i/internal/text/source"
	"pl0i/internal/text/style"
	"pl0i/internal/verify/command"
	"pl0i/internal/verify/listing"
	"pl0i/internal/verify/program"
)

var everyDialect = flag.Bool("every-dialect", false, "try each fault in all three dialects, and in all stages")

func (c *course) examine(t *testing.T, fault string, options Options) (report *Report, runs int) {
	options.Command, options.Runs, options.Timeout, options.Jobs = "student {}", c.runs, time.Second, 1
	report, err := examine(t.Context(), options, c.runner(fault, &runs))
	require.NoError(t, err)
	return report, runs
}

func text(t *testing.T, report *Report) string {
	var out strings.Builder
	require.NoError(t, report.Write(&out, style.Sheet{}))
	return out.String()
}

func TestARightCompilerPassesInEveryDialect(t *testing.T) {
	for name, c := range map[string]struct {
		*course
		learnt map[string]string
	}{
		"zurich": {zurich(), map[string]string{"output": "none", "input": "none", "capitals": "all", "listing": "names", "codes": "the usual"}},
		"orlando": {orlando(), map[string]string{
			"output": "out x", "input": "in x", "var": "int", "const": ":=", "not-equal": "<>", "listing": "numbers", "addresses": "10,13", "variables": "4",
		}},
		"nanjing":     {nanjing(), map[string]string{"output": "write(x)", "input": "read(x)", "call": "p()", "header": "program t;", "dot": "none", "not-equal": "!="}},
		"labels":      {interpreted(orlando(), "SOURCE", "Input: ", "Output: %d\n", "Total steps executed: 18\n"), map[string]string{"values": `as in "Output: 41"`, "input": "in x"}},
		"prompts":     {interpreted(nanjing(), "3 0 234\n17\nstart pl0\n", "?", "%d\n", "steps:\n18\n"), map[string]string{"values": `as in "41"`, "input": "read(x)"}},
		"one line":    {interpreted(orlando(), "", "", "%d ", "Took 3 ms\n"), map[string]string{"input": "in x"}},
		"every store": {interpreted(zurich(), "SOURCE START\n", "", "%8d\n", "END\n"), map[string]string{"output": "none"}},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			report, runs := c.examine(t, "", Options{Random: 25, Seed: uint64(len(name))})
			require.True(t, report.OK, text(t, report))
			assert.Subset(t, report.Dialect, c.learnt)
			assert.Equal(t, Stage{Name: "random", Passed: 25, Total: 25}, Stage{Name: report.Stages[7].Name, Passed: report.Stages[7].Passed, Total: report.Stages[7].Total})
			assert.Less(t, runs, 300)
		})
	}
}

// faults gives the stage that must find each first, and the feature that it must blame, if any.
var faults = []struct {
	name, stage string
	feature     program.Feature
	cause       Cause
}{
	{"sums go from the right", "expressions", "", WrongValue},
	{"a product takes the sum after it", "expressions", "", WrongValue},
	{"a sign takes the whole sum", "expressions", "", WrongValue},
	{"a frame has no links", "expressions", "", ListingFails},
	{"names are cut short", "expressions", program.LongNames, WrongValue},
	{"no empty statement", "expressions", program.EmptyStatement, Refused},
	{"nested parentheses crash", "expressions", program.Parentheses, Crash},
	{"<= has the code of <", "conditions", "<=", WrongValue},
	{"odd is forgotten", "conditions", program.Odd, WrongValue},
	{"if jumps too far", "conditions", "", ""},
	{"an inner loop overwrites the outer's start", "loops", "", ""},
	{"a frame is too small", "procedures", "", ListingFails},
	{"the outermost name wins", "procedures", program.Shadowing, WrongValue},
	{"calls have level 0", "procedures", "", ""},
	{"a loop in a procedure hangs", "procedures", "", Hang},
	{"a level difference is at most 1", "nesting", "", ""},
	{"a procedure has no address until its body", "recursion", "", ""},
	{"locals stay in the table", "procedures", "", ""},
	{"kinds are not checked", "errors", "", Accepted},
	{"the end is not checked", "errors", "", Accepted},
	{"a local constant in a loop is 0", "random", "", WrongValue},
}

func TestEachFaultIsFoundAndShrunk(t *testing.T) {
	for i, fault := range faults {
		for j, c := range []*course{zurich(), orlando(), nanjing()} {
			if !*everyDialect && i%3 != j {
				continue
			}
			t.Run(fmt.Sprint(fault.name, " ", j), func(t *testing.T) {
				t.Parallel()
				options := Options{Random: 100, Seed: 1}
				if !*everyDialect {
					options.Stages = []string{fault.stage}
				}
				report, runs := c.examine(t, fault.name, options)
				require.False(t, report.OK)
				first, longest := report.Failures[0], 0
				assert.Equal(t, fault.stage, first.Stage, text(t, report))
				if fault.cause != "" {
					assert.Equal(t, fault.cause, first.Cause, text(t, report))
					assert.Equal(t, fault.feature, first.Feature, text(t, report))
				}
				for _, f := range report.Failures {
					longest = max(longest, len(studentToken.FindAllString(f.Program, -1)))
					assert.LessOrEqual(t, longest, 50, f.Program)
					number, _ := (&student{course: c}).compile(f.Program)
					assert.Equal(t, f.Cause == Accepted, number != 0, "the compiler with no fault, on\n%s", f.Program)
				}
				assert.Less(t, runs, 900)
				t.Log(runs, "runs; the longest program has", longest, "tokens")
			})
		}
	}
}

func TestAFeatureThatFailsAloneIsReportedOnce(t *testing.T) {
	report, _ := zurich().examine(t, "<= has the code of <", Options{Random: 30})
	require.Len(t, report.Failures, 1, text(t, report))
	assert.Equal(t, `"<=" is compiled to OPR 10, which is the code of "<"`, report.Failures[0].Detail)
	for _, stage := range report.Stages {
		assert.Equal(t, stage.Name != "conditions", stage.Passed == stage.Total, stage.Name)
	}

	content, err := report.JUnit()
	require.NoError(t, err)
	var parsed struct {
		Failures int      `xml:"failures,attr"`
		Skipped  int      `xml:"skipped,attr"`
		Texts    []string `xml:"testsuite>testcase>failure"`
	}
	require.NoError(t, xml.Unmarshal(content, &parsed))
	assert.Equal(t, 1, parsed.Failures)
	assert.Positive(t, parsed.Skipped)
	assert.Contains(t, parsed.Texts[0], strings.Split(report.Failures[0].Program, "\n")[1])
}

func TestASwapInWirthsCodesIsAFaultUnlessItIsDeclared(t *testing.T) {
	options := Options{Stages: []string{"conditions"}}
	report, _ := zurich().examine(t, "< and > are swapped", options)
	require.Len(t, report.Failures, 2)
	assert.Equal(t, program.Feature("<"), report.Failures[0].Feature)

	options.Codes = listing.Codes{"OPR 10": ">", "OPR 12": "<"}
	report, _ = zurich().examine(t, "< and > are swapped", options)
	assert.True(t, report.OK, text(t, report))
}

func TestAnInterpretersFaultIsFound(t *testing.T) {
	c := interpreted(orlando(), "SOURCE", "? ", "Output: %d\n", "Total steps executed: 18\n")
	report, _ := c.examine(t, "sums go from the right", Options{Stages: []string{"expressions"}})
	require.Len(t, report.Failures, 1)
	f := report.Failures[0]
	assert.Equal(t, WrongValue, f.Cause)
	assert.NotEqual(t, f.Expected, f.Got)
	assert.LessOrEqual(t, len(program.Words(f.Program)), 17, f.Program)
}

// A right compiler may refuse any program that is not Wirth's, or is past his limits.
func TestEveryProgramIsWirthsAndInsideHisLimits(t *testing.T) {
	s := &session{compiler: &compiler{Options: Options{Random: 150, Seed: 7}, dialect: Dialect{}}}
	longest := Dialect{outputKey: "writeln(x)", inputKey: "readln(x)", callKey: "call p()", headerKey: "program t;", notEqualKey: "<>"}
	tried, drawn := program.Set{}, program.Set{}
	for _, stage := range Stages() {
		tests, err := s.testsOf(t.Context(), stage)
		require.NoError(t, err)
		require.NotEmpty(t, tests)
		for _, test := range tests {
			for line := range strings.Lines(longest.spell(test.text)) {
				assert.Less(t, len(line), 80, line)
			}
			if require.Equal(t, stage == errorsStage, test.program == nil, test.text); test.program == nil {
				continue
			}
			found, err := lint.File(t.Context(), &source.Text{Content: test.text}, lint.Options{Strict: true})
			require.NoError(t, err)
			assert.False(t, found.HasError(), "%s\n%v", test.text, found)
			assert.False(t, test.survey.Features.Meets(program.Flaws()), "%s\n%v", test.text, test.survey.Features)
			assert.NotEmpty(t, test.survey.Values, test.text)
			assert.True(t, test.feature == "" || test.survey.Features[test.feature], test.name)
			for feature := range test.survey.Features {
				drawn[feature] = drawn[feature] || stage == randomStage
			}
			tried[test.feature] = true
		}
	}
	for _, feature := range program.Features() {
		assert.True(t, tried[feature], "no test tries %s alone", feature)
		assert.True(t, drawn[feature] || slices.Contains([]program.Feature{program.LargeNumbers, program.LongNames, program.KeywordInName}, feature), "no random program has %s", feature)
	}
}

func TestALecturersProgramsArePutIntoEachDialect(t *testing.T) {
	folder := t.TempDir()
	for name, content := range map[string]string{
		"square.pl0": "const c = 2; var x;\nprocedure p; begin if x # c then ! x * x end;\nbegin x := 9 - 3 - 1; call p; ! c end.",
		"reads.pl0":  "var x; begin ? x; ! x end.",
		"reads.in":   "\ufeff12\r\n",
		"wrong.pl0":  "var x; begin y := 1 end.",
	} {
		require.NoError(t, os.WriteFile(filepath.Join(folder, name), []byte(content), 0o644))
	}
	options := Options{Stages: []string{ownStage}, Tests: folder}
	for want, c := range map[int]*course{2: zurich(), 3: nanjing()} {
		report, _ := c.examine(t, "", options)
		assert.Equal(t, []int{want, want, 3 - want}, []int{report.Stages[0].Passed, report.Stages[0].Total, report.Stages[0].LeftOut}, text(t, report))

		report, _ = c.examine(t, "sums go from the right", options)
		require.Len(t, report.Failures, 1)
		assert.Equal(t, "square.pl0", report.Failures[0].Test)
		assert.NotContains(t, strings.ToLower(report.Failures[0].Program), "const")
	}
}

// Each of these compilers goes wrong only after it has printed its listing.
func TestAWholeListingIsJudgedWhateverFollowsIt(t *testing.T) {
	for name, after := range map[string]command.Outcome{
		"a crash": {End: command.Crashed, Signal: "aborted", Status: 134, Err: "Aborted\n"},
		"a hang":  {End: command.Hung, Status: -1},
		"a fault": {Status: 1, Err: "Error: stack overflow\n"},
	} {
		c := orlando()
		lists := c.print
		c.print = func(s *student, job command.Job, number mistake) command.Outcome {
			outcome := lists(s, job, number)
			if number == 0 {
				outcome.End, outcome.Signal, outcome.Status, outcome.Err = after.End, after.Signal, after.Status, after.Err
			}
			return outcome
		}
		report, _ := c.examine(t, "", Options{Stages: []string{"loops", errorsStage}})
		assert.True(t, report.OK, "%s\n%s", name, text(t, report))
	}
}
