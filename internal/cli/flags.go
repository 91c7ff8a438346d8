package cli

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"pl0i/eval"
	"pl0i/internal/engine"
	"pl0i/internal/pcode"
	"pl0i/internal/runtime/heap"
	"pl0i/internal/script/rehearse"
	"pl0i/internal/text/source"
	"pl0i/meta"
	"pl0i/repl"
)

// limits are the flags of every command that takes a program from someone else.
type limits struct {
	timeout, deadline time.Duration
	memory, output    int64
	noCommands        bool
}

// addFlags adds the limits of one entry.
func (l *limits) addFlags(flags *pflag.FlagSet) {
	flags.Func("timeout", "stop an entry or program after `D`, such as 2s or 500ms", duration(&l.timeout))
	flags.Func("max-memory", "let store, stack and strings take `N`, such as 64MiB (default 1GiB)", size(&l.memory, 1024, engine.MaxLimit))
}

// addLimits gives command all the limits, and has them hold from before it runs.
func (a *app) addLimits(command *cobra.Command, l *limits) {
	flags := command.Flags()
	l.addFlags(flags)
	flags.Func("deadline", "stop everything after `D`, waiting included", duration(&l.deadline))
	flags.Func("max-output", "stop after `N` bytes of output, such as 1MiB", size(&l.output, 1, 1<<40))
	flags.BoolVar(&l.noCommands, "no-metacommands", false, "refuse metacommands, so that a script reaches no file")
	command.PreRun = func(command *cobra.Command, _ []string) {
		ctx, cancel := a.console.Limit(command.Context(), repl.Limits{Timeout: l.timeout, Deadline: l.deadline, MaxMemory: l.memory, MaxOutput: l.output})
		command.SetContext(ctx)
		a.finish = cancel
	}
}

// dryShell returns a session within the limits, for a file that is not run.
func (a *app) dryShell(l limits) *meta.Shell {
	shell := rehearse.NewShell(a.console.Encoding)
	shell.Session = eval.New(eval.Options{MaxMemory: l.memory})
	shell.Timeout, shell.MaxMemory, shell.NoCommands = l.timeout, l.memory, l.noCommands
	return shell
}

func duration(to *time.Duration) func(string) error {
	return func(text string) (err error) {
		if _, err := strconv.ParseFloat(text, 64); err == nil {
			text += "s"
		}
		if *to, err = time.ParseDuration(text); err != nil || *to < 0 {
			return errors.New("write a time such as 2s or 500ms")
		}
		return nil
	}
}

// size takes bytes, or K, M or G in any usual spelling, as powers of 1024.
func size(to *int64, least, most int64) func(string) error {
	return func(text string) error {
		number := strings.TrimRight(strings.ToLower(text), "kmgib ")
		unit := strings.TrimSuffix(strings.TrimSuffix(strings.TrimSpace(strings.ToLower(text)[len(number):]), "b"), "i")
		shift, known := map[string]int{"": 0, "k": 10, "m": 20, "g": 30}[unit]
		n, err := strconv.ParseFloat(number, 64)
		if n *= float64(int64(1) << shift); err != nil || !known || !(n >= float64(least) && n <= float64(most)) {
			bare := strings.NewReplacer(" bytes", "", " ", "").Replace
			return fmt.Errorf("write a size from %s to %s, such as 64MiB", bare(source.Bytes(least)), bare(source.Bytes(most)))
		}
		*to = int64(n)
		return nil
	}
}

func addEngineFlag(flags *pflag.FlagSet, config *repl.Config) {
	flags.Func("engine", "run on `ENGINE`: register, native or pcode (default: native for hot code)", func(name string) error {
		backend, known := map[string]engine.Backend{"register": engine.Register, "native": engine.Native, "pcode": engine.Register}[name]
		if !known {
			return errors.New("the engines are register, native and pcode")
		}
		config.Backend, config.PMachine = backend, name == "pcode"
		return nil
	})
}

// addStyleFlag leaves style nil if none is named.
func addStyleFlag(flags *pflag.FlagSet, style **pcode.Style) {
	flags.Func("style", "take p-code to be in `STYLE`: kiv or wirth", func(name string) error {
		named, err := pcode.StyleNamed(name)
		*style = &named
		return err
	})
}

func addFitFlag(flags *pflag.FlagSet, fit *heap.Fit) {
	flags.Func("fit", "give a new block its hole by `NAME`: "+strings.Join(heap.FitNames(), ", "), func(name string) (err error) {
		*fit, err = heap.ParseFit(name)
		return err
	})
}
