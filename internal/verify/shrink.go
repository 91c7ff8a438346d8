package verify

import (
	"context"
	"maps"
	"slices"
	"strings"
	"time"

	"pl0i/internal/verify/program"
)

const (
	// mostTries is how often the compiler is run to shrink one failure.
	mostTries = 250
	// A program longer than this is worth shrinking to any fault of its listing, and not only to the same.
	shortEnough = 40 // tokens
	// While a hang is shrunk most runs hang, so they get less time.
	briefHang     = 200 * time.Millisecond
	mostHungTries = 15
)

// shrink returns the smallest program in f that fails in the same way. A wrong
// program is short already, and would fail for another reason with less in it.
func (s *session) shrink(ctx context.Context, stage string, f failed) failed {
	if f.program == nil || f.shrunk {
		return f
	}
	k := shrinker{session: s, task: "shrinking a failure in " + stage, best: f, avoided: s.avoided(), causes: []Cause{f.Cause}}
	// A feature that has not passed its own test may have a fault of its own.
	for _, feature := range program.Features() {
		k.avoided[feature] = !s.sound[feature]
	}
	for feature := range f.survey.Features {
		delete(k.avoided, feature)
	}
	k.run(ctx)
	ofListings := []Cause{WrongValue, ListingFails, Endless}
	if len(program.Words(k.best.text)) > shortEnough && slices.Contains(ofListings, f.Cause) {
		k.causes = ofListings
		k.avoided[program.EmptyStatement] = s.failed[program.EmptyStatement]
		k.run(ctx)
	}
	if k.best.Cause == Hang && k.best.text != f.text { // a busy machine may have made a short run look like one
		if a, err := s.ask(ctx, k.best.test, s.quick(time.Second)); err != nil || s.judge(ctx, k.best.test, a) == nil {
			k.best = f
		}
	}
	failure := *k.best.Failure
	k.best.Failure, k.best.shrunk = &failure, true
	return k.best
}

// gist returns the words of a message that are too long to be a test's names. Two refusals for one reason share them.
func gist(message string) string {
	return strings.Join(slices.DeleteFunc(slices.Sorted(maps.Keys(wordsIn(message))), func(word string) bool { return len(word) <= len("begin") }), " ")
}

type shrinker struct {
	*session
	task         string
	best         failed
	avoided      program.Set
	causes       []Cause
	tries, hangs int
}

func (k *shrinker) run(ctx context.Context) {
	limited, stop := context.WithCancel(ctx)
	defer stop()
	k.best.program.Shrink(limited, func(p *program.Program) bool {
		t, err := k.best.with(ctx, p, 2*k.best.survey.Steps+probeSteps)
		if err != nil || t.survey.Features.Meets(k.avoided) || len(t.survey.Values) == 0 && k.best.Cause == WrongValue {
			return false
		}
		if !t.own {
			t.input = strings.Join(append(strings.Fields(t.input)[:t.survey.Reads], ""), "\n")
		}
		k.progress(k.task, k.tries, mostTries)
		limit := k.quick(time.Second)
		if k.best.Cause == Hang {
			limit = k.quick(briefHang)
		}
		a, err := k.ask(ctx, t, limit)
		if k.tries++; err != nil || k.tries == mostTries {
			stop()
			return false
		}
		failure := k.judge(ctx, t, a)
		if failure != nil && failure.Cause == Hang {
			if k.hangs++; k.hangs == mostHungTries || k.best.Cause != Hang && k.hangs == mostHangs {
				stop()
			}
		}
		if failure == nil || !slices.Contains(k.causes, failure.Cause) || failure.Cause == Refused && gist(failure.Got) != gist(k.best.Got) {
			return false
		}
		k.best = failed{test: t, Failure: failure}
		return true
	})
}
