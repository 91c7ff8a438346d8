// Package cli takes a command line and gives an exit status. Each command has a
// file, which turns its flags into a call of the package that does the work.
package cli

import (
	"context"
	"errors"
	"fmt"
	"runtime/debug"
	"slices"

	"github.com/spf13/cobra"

	"pl0i/internal/text/source"
	"pl0i/repl"
)

// An app is what all commands share: the flags that apply to each, and the console.
type app struct {
	release          string
	colour, encoding string
	console          *repl.Console // set once the command line has been understood
	finish           func()        // releases the deadline
}

// Run does what args ask. Release is the version, if the build knows one.
func Run(args []string, release string) int {
	cobra.MousetrapHelpText = "" // on Windows a double click is to give the prompt
	a := &app{release: release, finish: func() {}}
	defer func() { a.finish() }()
	root := a.rootCommand()
	root.SetArgs(args)
	command, err := root.ExecuteContextC(context.Background())
	if a.console == nil {
		if a.console = repl.NewConsole("auto", source.Encoding{}); err != nil {
			err = usageErrorf("%w; see %q", err, command.CommandPath()+" --help")
		}
	}
	return a.console.Exit(err)
}

func (a *app) rootCommand() *cobra.Command {
	root := a.runCommand()
	root.Version, root.SilenceErrors, root.SilenceUsage = a.version(), true, true
	root.SetVersionTemplate("pl0i {{.Version}}\n")
	root.PersistentFlags().StringVar(&a.colour, "color", "auto", "use colours `WHEN`: auto, always or never")
	root.PersistentFlags().StringVar(&a.encoding, "encoding", "", "read text in the code page `E`, such as windows-1250 or gbk")
	root.PersistentPreRunE = func(*cobra.Command, []string) error { return a.openConsole() }
	root.AddCommand(a.checkCommand(), a.showCommand(), a.debugCommand(), a.grammarCommand(), a.verifyCommand(), a.demoCommand())
	return root
}

func (a *app) openConsole() error {
	if !slices.Contains([]string{"auto", "always", "never"}, a.colour) {
		return errors.New("--color takes auto, always or never")
	}
	encoding, err := source.EncodingNamed(a.encoding)
	if err == nil {
		a.console = repl.NewConsole(a.colour, encoding)
	}
	return err
}

func usageErrorf(format string, args ...any) error {
	return &repl.UsageError{Err: fmt.Errorf(format, args...)}
}

func (a *app) version() string {
	if a.release != "" {
		return a.release
	}
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" && info.Main.Version != "(devel)" {
		return info.Main.Version
	}
	return "(built without version information)"
}
