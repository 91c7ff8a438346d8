// Package verify takes a student's listing or compiler, and says whether it
// does what the program does. It believes nothing about a compiler that a probe
// has not shown, and it judges a listing only by running it, so any right
// compiler passes. A failure is shrunk to a program of a few lines.
package verify

import (
	"context"
	"maps"
	"regexp"
	"slices"
	"sync"
	"time"

	"pl0i/internal/text/source"
	"pl0i/internal/typed"
	"pl0i/internal/verify/command"
	"pl0i/internal/verify/listing"
	"pl0i/internal/verify/program"
)

// Options say how to test a compiler.
type Options struct {
	Command command.Line
	Runs    bool          // it prints the program's values, and no listing
	Timeout time.Duration // of one run
	Jobs    int

	Stages   []string // none means all
	Random   int      // programs
	Seed     uint64
	Tests    string // a folder, if any
	Encoding source.Encoding
	Without  []program.Feature

	// Each of these is learnt, unless it is given.
	Dialect        Dialect
	Codes          listing.Codes
	Refusal, Value *regexp.Regexp

	// Progress, if set, is told how much of a task is done.
	Progress func(task string, done, total int)
}

func (o Options) progress(task string, done, total int) {
	if o.Progress != nil {
		o.Progress(task, done, total)
	}
}

// A session is one compiler's way through the stages.
type session struct {
	*compiler
	report   *Report
	own      []test
	unwanted program.Set // features that the dialect or the user leaves out
	failed   program.Set // features that have failed alone
	sound    program.Set // and those that have passed
	hangs    int
}

// Compiler learns the dialect of a compiler, and tests it. The error is a
// *Stop if nothing could be tried.
func Compiler(ctx context.Context, options Options) (*Report, error) {
	return examine(ctx, options, options.Command.Run)
}

// examine is Compiler for any way to run one.
func examine(ctx context.Context, options Options, run func(context.Context, command.Job) (*command.Outcome, error)) (*Report, error) {
	s := &session{report: NewReport(), unwanted: program.Set{}, failed: program.Set{}, sound: program.Set{}, compiler: &compiler{
		Options: options, run: run, firstVariable: typed.LinkCells, dialect: Dialect{}, form: listing.Form(options.Dialect[listingKey]), codes: listing.Codes{},
		addresses: listing.Usual(), refusal: newRefusal(options.Refusal), notes: map[program.Feature]string{},
	}}
	maps.Copy(s.dialect, options.Dialect)
	maps.Copy(s.codes, options.Codes)
	stages := slices.DeleteFunc(Stages(), func(stage string) bool { return len(options.Stages) > 0 && !slices.Contains(options.Stages, stage) })
	var err error
	if options.Tests != "" {
		if s.own, err = ownTests(ctx, options.Tests, options.Encoding); err != nil {
			return nil, err
		}
		stages = append(stages, ownStage)
	}
	if err := s.learn(ctx); err != nil {
		return nil, err
	}
	for _, feature := range options.Without {
		s.unwanted[feature] = true
	}
	s.unwanted[program.Reads] = s.unwanted[program.Reads] || s.dialect.get(inputKey) == none
	s.report.Dialect = s.findings()
	for _, stage := range stages {
		if err := s.runStage(ctx, stage); err != nil {
			return nil, err
		}
	}
	s.report.OK = !slices.ContainsFunc(s.report.Stages, func(stage Stage) bool { return stage.Passed < stage.Total })
	return s.report, nil
}

// avoided returns the features that no new program is to have.
func (s *session) avoided() program.Set {
	all := program.Flaws()
	maps.Copy(all, s.unwanted)
	maps.Copy(all, s.failed)
	return all
}

// A tally is a stage under way.
type tally struct {
	Stage
	smallest *failed // of the failures that are no feature's
	hangs    int
}

type failed struct {
	test
	*Failure
}

func (s *session) runStage(ctx context.Context, name string) error {
	tests, err := s.testsOf(ctx, name)
	if err != nil {
		return err
	}
	t := &tally{Stage: Stage{Name: name}}
	for batch := range slices.Chunk(tests, s.Jobs) {
		s.progress(name, len(t.results), len(tests))
		attempts, err := s.askAll(ctx, t, batch)
		if err != nil {
			return err
		}
		for i, test := range batch {
			s.count(ctx, t, test, attempts[i])
		}
	}
	if t.smallest != nil {
		s.add(name, s.shrink(ctx, name, *t.smallest))
	}
	if t.Total == 0 && name != ownStage { // a stage that needs what has failed earns nothing
		t.Total = t.LeftOut
	}
	s.report.Stages = append(s.report.Stages, t.Stage)
	return context.Cause(ctx)
}

// leavesOut reports whether t needs a feature that has failed. A lecturer's program is still tried, if the dialect can say it.
func (s *session) leavesOut(t test) bool {
	if t.own {
		return t.survey.Features.Meets(s.unwanted)
	}
	return t.survey.Features.Meets(s.failed)
}

// askAll runs the compiler on the tests at once. One that is not to be tried has no outcome.
func (s *session) askAll(ctx context.Context, t *tally, tests []test) ([]attempt, error) {
	limit := s.Timeout
	if s.hangs > 0 {
		limit = s.quick(time.Second)
	}
	attempts, errs := make([]attempt, len(tests)), make([]error, len(tests))
	var group sync.WaitGroup
	for i, test := range tests {
		if !s.leavesOut(test) && t.hangs < mostHangs {
			group.Go(func() { attempts[i], errs[i] = s.ask(ctx, test, limit) })
		}
	}
	group.Wait()
	for _, err := range errs {
		if err != nil {
			return nil, err
		}
	}
	return attempts, nil
}

// count judges one test. That goes in order, so the report does not depend on Jobs.
func (s *session) count(ctx context.Context, t *tally, test test, a attempt) {
	r := testResult{name: test.name}
	defer func() { t.results = append(t.results, r) }()
	if r.leftOut = s.leavesOut(test); r.leftOut {
		t.LeftOut++
		return
	}
	if t.Total++; t.hangs >= mostHangs {
		t.Untried++
		r.failure = &Failure{Stage: t.Name, Test: test.name, Cause: Hang, Got: "it was not tried, after the hangs before it"}
		return
	}
	if r.failure = s.judge(ctx, test, a); r.failure == nil {
		if t.Passed++; test.program != nil {
			s.refusal.accepted(a.reply)
			s.sound[test.feature] = true
		}
		if a.End == command.Exited {
			s.slowest = max(s.slowest, a.Took)
		}
		s.lingers = s.lingers || a.End == command.Hung && test.program != nil
		return
	}
	if r.failure.Cause == Hang {
		s.hangs, t.hangs = s.hangs+1, t.hangs+1
	}
	f := failed{test, r.failure}
	if test.feature != "" && !s.broken {
		// The fault may lie elsewhere, and then shrinking takes the feature away.
		if f = s.shrink(ctx, t.Name, f); f.survey.Features[test.feature] {
			s.failed[test.feature], f.Feature = true, test.feature
			if note := s.notes[test.feature]; note != "" && f.Listing != nil {
				f.Detail = note
			}
			s.add(t.Name, f)
			return
		}
	}
	if t.smallest == nil || test.program != nil && t.smallest.program != nil && len(program.Words(f.text)) < len(program.Words(t.smallest.text)) {
		t.smallest = &f
	}
}

func (s *session) add(stage string, f failed) {
	f.Stage = stage
	s.report.Failures = append(s.report.Failures, *f.Failure)
}
