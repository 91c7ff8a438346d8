package verify

import (
	"context"
	"embed"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"pl0i/internal/testing/randprog"
	"pl0i/internal/text/diag"
	"pl0i/internal/text/source"
	"pl0i/internal/verify/program"
)

// Each file holds a stage's programs. "== NAME" starts one, and "< NUMBERS" is
// its input. One that is named after a feature tries that feature alone.
//
//go:embed stages/*.txt
var stageFiles embed.FS

const (
	errorsStage = "errors"
	randomStage = "random"
	ownStage    = "tests"
)

const (
	// A lecturer's program must end within so many steps.
	ownSteps = 100_000_000
	// mostDraws is how often the generator is asked for each program that is to be inside the limits.
	mostDraws = 100
)

// Stages returns the names of pl0i's own stages, in order.
func Stages() []string {
	return []string{"expressions", "conditions", "loops", "procedures", "nesting", "recursion", errorsStage, randomStage}
}

func writtenTests(stage string) (tests []test) {
	content, _ := stageFiles.ReadFile("stages/" + stage + ".txt") // a test reads them all
	for _, written := range strings.Split("\n"+string(content), "\n== ")[1:] {
		var t test
		t.name, written, _ = strings.Cut(written, "\n")
		if rest, reads := strings.CutPrefix(written, "< "); reads {
			t.input, written, _ = strings.Cut(rest, "\n")
			t.input = strings.ReplaceAll(t.input, " ", "\n") + "\n"
		}
		if t.text = strings.TrimSpace(written); !strings.Contains(t.text, "\n") {
			t.text = program.LayOut(program.Words(t.text))
		}
		if slices.Contains(program.Features(), program.Feature(t.name)) {
			t.feature = program.Feature(t.name)
		}
		tests = append(tests, t)
	}
	return tests
}

// testsOf returns the programs of a stage, ready for the dialect.
func (s *session) testsOf(ctx context.Context, stage string) ([]test, error) {
	if stage == randomStage {
		return s.randomTests(ctx), context.Cause(ctx)
	}
	tests := s.own
	if stage != ownStage {
		tests = writtenTests(stage)
	}
	var ready []test
	for _, t := range tests {
		t, err := s.prepare(ctx, t, ownSteps)
		switch {
		case t.program != nil && err != nil:
			return nil, err
		case t.own && t.program != nil && len(t.survey.Values) == 0 && !s.Runs:
			t.watch.Stores, t.watch.NoZeros = true, s.clears
			t, _ = t.with(ctx, t.program, ownSteps) // it has just run to its end
		}
		if t.own || !t.survey.Features.Meets(s.unwanted) {
			ready = append(ready, t)
		}
	}
	return ready, context.Cause(ctx)
}

// randomTests gives programs that grow in size, and have no feature that is left out.
func (s *session) randomTests(ctx context.Context) (tests []test) {
	avoided := s.avoided()
	those := func(features ...program.Feature) (names []string) {
		for _, feature := range features {
			if !avoided[feature] {
				names = append(names, string(feature))
			}
		}
		return names
	}
	has := func(features ...program.Feature) bool { return len(those(features...)) == len(features) }
	counts := has("+") && len(those("=", "#", "<", "<=", ">", ">=")) > 0
	forms := randprog.Forms{
		Operators: those(program.Operators()...), Relations: those(program.Relations()...),
		Parentheses: has(program.Parentheses), Constants: has(program.Constants), Loops: counts && has(program.While),
		Recursion: counts && has(program.Recursion), Shadowing: has(program.Shadowing), Empty: has(program.EmptyStatement),
		Digits: has(program.DigitInName), Input: has(program.Reads),
	}
	for feature, sign := range map[program.Feature]string{program.MinusSign: "-", program.PlusSign: "+"} {
		if has(feature) {
			forms.Signs = slices.Sorted(slices.Values(append(forms.Signs, sign)))
		}
	}
	for _, level := range []program.Feature{program.Procedures, program.Nesting, program.ThreeLevels} {
		if !has(level) {
			break
		}
		forms.Levels++
	}
	for i := 0; i < s.Random && ctx.Err() == nil; i++ {
		for draw := range uint64(mostDraws) {
			text, input := randprog.Wirth(s.Seed<<32+uint64(i)*mostDraws+draw, 2+4*i/s.Random, forms)
			t := probeOf(text)
			t.name, t.input = fmt.Sprintf("program %d of seed %d", i+1, s.Seed), input
			if t, err := s.prepare(ctx, t, probeSteps); err == nil && !t.survey.Features.Meets(avoided) {
				tests = append(tests, t)
				break
			}
		}
	}
	return tests
}

// ownTests reads a lecturer's programs. One with a mistake is a program that the compiler must refuse.
func ownTests(ctx context.Context, folder string, encoding source.Encoding) (tests []test, err error) {
	files, err := os.ReadDir(folder)
	if err != nil {
		return nil, &source.ReadError{Name: folder, Err: err}
	}
	for _, file := range files {
		path, extension := filepath.Join(folder, file.Name()), filepath.Ext(file.Name())
		if !strings.EqualFold(extension, ".pl0") || file.IsDir() || strings.HasPrefix(file.Name(), ".") {
			continue
		}
		text, err := source.ReadFile(ctx, path, encoding)
		if err != nil {
			return nil, err
		}
		t := test{name: file.Name(), text: text.Content, own: true}
		if inputPath := strings.TrimSuffix(path, extension) + ".in"; exists(inputPath) {
			input, err := source.ReadFile(ctx, inputPath, encoding)
			if err != nil {
				return nil, err
			}
			t.input = strings.TrimSuffix(input.Content, "\n") + "\n"
		}
		if p, err := program.Load(ctx, text); err != nil {
			if found := diag.From(err); len(found) > 0 {
				t.name += ": " + found[0].Message
			}
		} else if _, err := t.with(ctx, p, ownSteps); err != nil {
			return nil, &Stop{path + " does not run to its end", err}
		}
		tests = append(tests, t)
	}
	if len(tests) == 0 {
		return nil, &Stop{Reason: fmt.Sprintf("the folder %s has no file NAME.pl0", source.Quote(folder))}
	}
	return tests, context.Cause(ctx)
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}
