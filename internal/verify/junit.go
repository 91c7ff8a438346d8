package verify

import (
	"encoding/xml"
	"strings"

	"pl0i/internal/text/style"
)

type junitCounts struct {
	Name     string `xml:"name,attr"`
	Tests    int    `xml:"tests,attr"`
	Failures int    `xml:"failures,attr"`
	Errors   int    `xml:"errors,attr"`
	Skipped  int    `xml:"skipped,attr"`
}

type junitSuite struct {
	junitCounts
	Cases []junitCase `xml:"testcase"`
}

type junitCase struct {
	Name    string     `xml:"name,attr"`
	Class   string     `xml:"classname,attr"`
	Failure *junitNote `xml:"failure"`
	Error   *junitNote `xml:"error"`
	Skipped *junitNote `xml:"skipped"`
}

type junitNote struct {
	Message string `xml:"message,attr"`
	Text    string `xml:",chardata"`
}

// JUnit returns the report as the XML that graders read: a suite for each stage, and a case for each program.
func (r *Report) JUnit() ([]byte, error) {
	var all struct {
		XMLName xml.Name `xml:"testsuites"`
		junitCounts
		Suites []junitSuite `xml:"testsuite"`
	}
	all.Name = "pl0i verify"
	if r.Error != "" {
		stopped := junitCase{Name: "a first program", Class: "dialect", Error: &junitNote{Message: r.Error}}
		all.Suites = []junitSuite{{junitCounts{Name: stopped.Class, Tests: 1, Errors: 1}, []junitCase{stopped}}}
	}
	for _, stage := range r.Stages {
		all.Suites = append(all.Suites, r.suite(stage))
	}
	for _, suite := range all.Suites {
		all.Tests, all.Failures = all.Tests+suite.Tests, all.Failures+suite.Failures
		all.Errors, all.Skipped = all.Errors+suite.Errors, all.Skipped+suite.Skipped
	}
	text, err := xml.MarshalIndent(all, "", "  ")
	return []byte(xml.Header + string(text) + "\n"), err
}

func (r *Report) suite(stage Stage) junitSuite {
	suite := junitSuite{junitCounts: junitCounts{Name: stage.Name, Tests: len(stage.results)}}
	for _, result := range stage.results {
		c, note := junitCase{Name: result.name, Class: stage.Name}, &junitNote{Message: "it needs a feature that failed or is missing"}
		switch {
		case result.failure != nil:
			c.Failure = r.note(stage.Name, result.failure)
		case result.leftOut && stage.LeftOut == len(stage.results) && stage.Total > 0:
			c.Failure = note
		case result.leftOut:
			c.Skipped = note
			suite.Skipped++
		}
		if suite.Cases = append(suite.Cases, c); c.Failure != nil {
			suite.Failures++
		}
	}
	return suite
}

// note words a failure, in its shrunk form if the report has that.
func (r *Report) note(stage string, f *Failure) *junitNote {
	for i, shrunk := range r.Failures {
		if shrunk.Stage == stage && shrunk.Test == f.Test {
			f = &r.Failures[i]
		}
	}
	if f.Program == "" {
		return &junitNote{Message: f.Got}
	}
	var p page
	var text strings.Builder
	f.addDetails(&p)
	_ = p.Write(&text, style.Sheet{}) // a Builder cannot fail
	return &junitNote{Message: string(f.Cause), Text: text.String()}
}
