package cli

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"regexp"
	"slices"
	"strings"
	"syscall"
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"pl0i/internal/pcode"
	"pl0i/internal/text/result"
	"pl0i/internal/text/source"
	"pl0i/internal/verify"
	"pl0i/internal/verify/listing"
	"pl0i/internal/verify/program"
	"pl0i/repl"
)

const mostRandom, mostJobs = 100_000, 256

type verifier struct {
	verify.Options
	console *repl.Console
	style   *pcode.Style
	asJSON  bool
	junit   string
}

func (a *app) verifyCommand() *cobra.Command {
	v := &verifier{Options: verify.Options{Timeout: 5 * time.Second, Dialect: verify.Dialect{}, Codes: listing.Codes{}}}
	cmd := &cobra.Command{
		Use:   "verify {PROGRAM LISTING | --compiler COMMAND}",
		Short: "Find the fault in a student's compiler or listing",
		Long: `Verify runs a program and a listing of p-code, and says whether they do the same.

With --compiler it learns the dialect of COMMAND, tests it stage by stage, and
shrinks each failure to a few lines. In COMMAND, {} stands for the program's file
and {out} for the listing's; without them these are standard input and output.
The exit status is 0 if all passed, 1 if not, and 2 if nothing could be tried.`,
		Example: `  pl0i verify primes.pl0 primes.pcode
  pl0i verify --compiler './pl0c {}'
  pl0i verify --compiler 'python3 interpreter.py {}' --runs --junit marks.xml`,
		Args: v.checkArgs,
		RunE: func(cmd *cobra.Command, args []string) error {
			v.console, v.Encoding = a.console, a.console.Encoding
			return v.run(cmd.Context(), args)
		},
	}
	flags := cmd.Flags()
	flags.StringVar((*string)(&v.Command), "compiler", "", "test the compiler that the shell runs as `COMMAND`")
	flags.BoolVar(&v.Runs, "runs", false, "judge the values that COMMAND prints, and no listing")
	flags.StringSliceVar(&v.Stages, "stage", nil, "run only the stage `NAME`; may be repeated")
	flags.StringVar(&v.Tests, "tests", "", "add the programs NAME.pl0 in `FOLDER`, with input in NAME.in")
	flags.IntVar(&v.Random, "random", 100, "try `N` random programs")
	flags.Uint64Var(&v.Seed, "seed", 1, "draw the random programs from the seed `N`")
	flags.IntVar(&v.Jobs, "jobs", 1, "run COMMAND `N` times at once")
	flags.Func("timeout", "stop each run after `D` (default 5s)", duration(&v.Timeout))
	flags.Func("without", "leave out `FEATURE`, such as odd or recursion; may be repeated", v.leaveOut)
	flags.Func("dialect", "set a finding to `KEY=VALUE`, as in 'output=write(x)'; may be repeated", v.Dialect.Set)
	flags.Func("code", "give a `CODE=MEANING`, as in 'OPR 11=<='; may be repeated", v.Codes.Set)
	flags.Func("refusal", "take output that matches `REGEX` for a refusal", pattern(&v.Refusal))
	flags.Func("value", "with --runs, take what `REGEX` or its first group matches for a value", pattern(&v.Value))
	flags.BoolVar(&v.asJSON, "json", false, "print the report as JSON")
	flags.StringVar(&v.junit, "junit", "", "also write the report to `FILE` as JUnit XML")
	addStyleFlag(flags, &v.style)
	return cmd
}

func pattern(to **regexp.Regexp) func(string) error {
	return func(text string) (err error) {
		if _, err = regexp.Compile(text); err == nil {
			*to, err = regexp.Compile("(?m)" + text)
		}
		return err
	}
}

func (v *verifier) leaveOut(names string) error {
	for name := range strings.SplitSeq(names, ",") {
		feature := program.Feature(strings.TrimSpace(name))
		if !slices.Contains(program.Features(), feature) {
			return fmt.Errorf("the features are %s", strings.Trim(fmt.Sprint(program.Features()), "[]"))
		}
		v.Without = append(v.Without, feature)
	}
	return nil
}

func (v *verifier) checkArgs(cmd *cobra.Command, args []string) (err error) {
	for _, stage := range v.Stages {
		if !slices.Contains(verify.Stages(), stage) && (stage != "tests" || v.Tests == "") {
			return fmt.Errorf("there is no stage %s: the stages are %s", source.Quote(stage), strings.Join(verify.Stages(), ", "))
		}
	}
	switch {
	case v.Timeout == 0:
		return errors.New("--timeout must be above 0")
	case v.Random < 0 || v.Random > mostRandom:
		return fmt.Errorf("--random takes a number from 0 to %d", mostRandom)
	case v.Jobs < 1 || v.Jobs > mostJobs:
		return fmt.Errorf("--jobs takes a number from 1 to %d", mostJobs)
	case v.Value != nil && !v.Runs:
		return errors.New("--value goes with --runs")
	case strings.TrimSpace(string(v.Command)) != "" && len(args) > 0:
		return errors.New(`--compiler takes no file; put the whole command in quotes, as in --compiler './pl0c {}'`)
	case strings.TrimSpace(string(v.Command)) != "":
		return nil
	case len(args) != 2:
		return errors.New("name a program and its listing, or give --compiler COMMAND")
	case args[0] == "-" && args[1] == "-":
		return errors.New("only one of the two files can be standard input")
	}
	cmd.Flags().Visit(func(flag *pflag.Flag) {
		if slices.Contains([]string{"runs", "stage", "tests", "random", "seed", "jobs", "without", "refusal"}, flag.Name) {
			err = fmt.Errorf("--%s goes with --compiler", flag.Name)
		}
	})
	return err
}

func (v *verifier) run(ctx context.Context, files []string) error {
	ctx, stop := repl.Interruptible(ctx)
	defer stop()
	// The compiler is in a session of its own, so it would outlive a signal that ended pl0i at once.
	ctx, release := signal.NotifyContext(ctx, syscall.SIGTERM, syscall.SIGHUP)
	defer release()

	report, text, err := v.verify(ctx, files)
	stopped, isStop := errors.AsType[*verify.Stop](err)
	switch {
	case isStop:
		if stopped.Evidence != nil {
			v.console.Report(stopped.Evidence)
		}
		report = verify.NewReport()
		report.Error, err = stopped.Reason, usageErrorf("%v", stopped)
	case err != nil:
		return err
	case !report.OK:
		err = repl.ErrReported
	}
	if failed := v.write(ctx, report, text); failed != nil {
		return failed
	}
	return err
}

func (v *verifier) verify(ctx context.Context, files []string) (*verify.Report, result.Result, error) {
	if len(files) > 0 {
		return v.verifyListing(ctx, files[0], files[1])
	}
	if v.style != nil {
		v.Codes.SetStyle(*v.style)
	}
	if v.console.Output.Eager {
		v.Progress = v.showProgress
		defer v.showProgress("", 0, 0)
	}
	report, err := verify.Compiler(ctx, v.Options)
	return report, report, err
}

func (v *verifier) verifyListing(ctx context.Context, programPath, listingPath string) (*verify.Report, result.Result, error) {
	pair := verify.Pair{Style: v.style, Codes: v.Codes, Dialect: v.Dialect, Timeout: v.Timeout}
	var err error
	if pair.Program, err = v.console.ReadFile(ctx, programPath); err != nil {
		return nil, nil, err
	}
	if pcode.IsListing(pair.Program) {
		return nil, nil, usageErrorf("%s is a listing; name the program first", source.Quote(programPath))
	}
	if pair.Listing, err = v.console.ReadFile(ctx, listingPath); err != nil {
		return nil, nil, err
	}
	pair.Input = v.console.Input.Lines.Next
	return pair.Verify(ctx)
}

// showProgress draws a bar over the last one. With no task it only wipes that.
func (v *verifier) showProgress(task string, done, total int) {
	const cells = 20
	bar := ""
	if task != "" {
		full := cells * done / max(1, total)
		bar = source.Shorten(strings.Repeat("█", full)+strings.Repeat("░", cells-full)+" "+task, v.console.Sheet.TextWidth()-1)
	}
	_, _ = fmt.Fprintf(v.console.Output, "\r%-*s\r", v.console.Sheet.TextWidth()-1, bar) // the report meets the same error
}

func (v *verifier) write(ctx context.Context, report *verify.Report, text result.Result) error {
	if v.asJSON {
		encoder := json.NewEncoder(v.console.Output)
		encoder.SetEscapeHTML(false)
		encoder.SetIndent("", "  ")
		if err := encoder.Encode(report); err != nil {
			return err
		}
	} else if report.Error == "" {
		if err := result.Print(ctx, v.console.Output, v.console.Sheet, text); err != nil {
			return err
		}
	}
	if v.junit == "" {
		return nil
	}
	content, err := report.JUnit()
	if err == nil {
		err = os.WriteFile(v.junit, content, 0o644)
	}
	if err != nil {
		return usageErrorf("cannot write %s: %v", source.Quote(v.junit), source.Reason(err))
	}
	return nil
}
