// Package meta takes a line that starts with a colon and does what it asks of
// the session. The metacommands are declared in one table, in commands.go.
package meta

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"
	"time"
	"unicode"

	"pl0i/eval"
	"pl0i/history"
	"pl0i/internal/ast"
	"pl0i/internal/check"
	"pl0i/internal/dialogue/lesson"
	"pl0i/internal/engine"
	"pl0i/internal/lab"
	"pl0i/internal/pcode"
	"pl0i/internal/pcode/pmachine"
	"pl0i/internal/runtime/textio"
	"pl0i/internal/script"
	"pl0i/internal/text/diag"
	"pl0i/internal/text/result"
	"pl0i/internal/text/source"
	"pl0i/internal/text/style"
	"pl0i/internal/typed"
	"pl0i/internal/view/trace"
	"pl0i/parser"
)

// ErrQuit asks the front end to end the conversation.
var ErrQuit = script.ErrQuit

// A Shell is a session with the settings that metacommands change.
type Shell struct {
	Session *eval.Session
	Input   *textio.Input
	Output  *textio.Output
	Sheet   style.Sheet // for Output
	// Interactive says that a person is typing, who gets confirmations.
	Interactive bool
	Encoding    source.Encoding
	MaxMemory   int64
	Timeout     time.Duration // for each entry; 0 for none
	Trace       bool
	Stores      bool
	// NoCommands refuses every metacommand, so that a script reaches no file.
	NoCommands bool
	// PMachine runs entries as p-code, unless they are traced.
	PMachine bool
	Style    *pcode.Style // of p-code, if one is chosen
	// Interruptible gives a context that Ctrl-C cancels.
	Interruptible func(context.Context) (context.Context, context.CancelFunc)
	// Survives reports a mistake in the middle of a command, or says that it must end the command.
	Survives func(error) bool
	// Load runs a file in the session, as one transaction.
	Load func(ctx context.Context, text *source.Text) error
	// Typed is what has been entered, right or wrong.
	Typed *history.Typed
	// Edit lets the user change text in an editor.
	Edit func(ctx context.Context, text string) (string, error)
	// Play gives a lesson in the session. It is nil where none can begin.
	Play func(ctx context.Context, l *lesson.Lesson) error

	// ReadFile and WriteFile, if set, stand in for the file system.
	ReadFile  func(ctx context.Context, path string) (*source.Text, error)
	WriteFile func(path, content string) error
	// Noted, if set, is told of each entry before it is run or shown.
	Noted func(context.Context, *ast.Entry)
	// Remark, if set, shows what is neither a result nor an error, apart from Output.
	Remark func(render func(style.Sheet) string)
	// Warn, if set, is told of the checker's warnings before an entry runs.
	Warn func(diag.List)
	// Clear clears the screen, where there is one.
	Clear func()
	// Show, if set, takes each table, tree and view in place of Output.
	Show func(result.Result) error

	draft       draft
	traceReach  trace.Reach // of ":trace on"
	traceLimit  int
	declared    int          // bytes of the entries that hold declarations
	last        *ast.Entry   // what a command takes when its entry is left out
	lastRoutine string       // what a view takes instead, if one has been named since
	loading     []string     // the files being loaded, outermost first
	grammar     *lab.Current // what ":grammar" builds and works on
}

// A Reader is where a conversation's lines come from.
type Reader = script.Reader

// ParserOptions returns what the parser must know to read the next entry.
func (s *Shell) ParserOptions() parser.Options {
	options := s.Session.ParserOptions()
	options.Steps = s.Trace
	return options
}

// Atomically is the session's, which makes the shell a script.Session.
func (s *Shell) Atomically(load func() error) error { return s.Session.Atomically(load) }

// Do takes the metacommand in line from r, and does it.
func (s *Shell) Do(ctx context.Context, r Reader, line string) error {
	return s.withCall(ctx, r, line, func(c *call) error { return c.command.run(c) })
}

// IsCommand reports whether line is a metacommand. Plain "help", "exit", "quit"
// and "clear" are, unless they are declared. So are the ways that other prompts
// have to ask for help, though a lone "?" in a script reads what the next line names.
func (s *Shell) IsCommand(line string) bool {
	if parser.IsCommand(line) {
		return true
	}
	line = strings.TrimSpace(line)
	if line == "" || !strings.ContainsRune("cehqCEHQ?/.", rune(line[0])) { // a long pipe asks about every line
		return false
	}
	bare := strings.TrimLeft(line[:1], "/.") + line[1:]
	rest := strings.TrimLeftFunc(bare, unicode.IsLetter)
	word := bare[:len(bare)-len(rest)]
	alone := rest == "" || rest == ";" || rest == "()" || rest == "();"
	switch strings.ToLower(word) {
	case "":
		return line == "?" && s.Interactive
	case "help":
		alone = alone || strings.ContainsAny(rest[:1], " (") && !strings.Contains(rest, "=")
	case "exit", "quit", "clear":
	default:
		return false
	}
	return alone && (bare != line || s.Session.Lookup(word) == nil)
}

// IsAside reports whether line is a metacommand that only looks and takes no
// entry, or quits, so that it can be answered in the middle of one.
func IsAside(line string) bool {
	effect := commandIn(line).effect
	return effect == answers || effect == quits
}

// commandIn returns the command that text starts with, or else the zero one.
func commandIn(text string) command {
	if !parser.IsCommand(text) {
		return command{}
	}
	c, _ := findCommand(strings.TrimPrefix(strings.Fields(text)[0], ":"))
	return c
}

// Vet returns the mistakes so far in an entry that is being typed. A view has
// its own rules for names and types, so there only the syntax is judged.
func (s *Shell) Vet(entry *ast.Entry) diag.List {
	if commandIn(entry.Source.Content).isView {
		return entry.Errors
	}
	return diag.From(s.Session.Preview(entry, check.Options{}, func(*typed.Entry) error { return nil }))
}

// Run runs an entry with the shell's settings.
func (s *Shell) Run(ctx context.Context, entry *ast.Entry) error {
	return s.run(ctx, entry, s.Trace, s.traceReach)
}

func (s *Shell) run(ctx context.Context, entry *ast.Entry, traced bool, reach trace.Reach) error {
	if err := s.admit(entry); err != nil {
		return err
	}
	s.remember(ctx, entry)
	if s.Input != nil {
		s.Input.InEntry = true
		defer func() { s.Input.InEntry = false }()
	}
	ctx, cancel := s.WithTimeout(ctx)
	defer cancel()
	if err := s.execute(ctx, entry, traced, reach); err != nil {
		return s.Session.Advise(ctx, entry, s.ParserOptions(), err)
	}
	return nil
}

func (s *Shell) execute(ctx context.Context, entry *ast.Entry, traced bool, reach trace.Reach) error {
	probes := eval.Probes{Warn: s.Warn}
	switch {
	case traced:
		tracer := trace.New(s.Output, s.Sheet, cmp.Or(s.traceLimit, trace.DefaultLimit))
		tracer.Show = s.shower(context.WithoutCancel(ctx)) // what was stopped is shown as far as it got
		tracer.Hold = s.Output.Hold
		tracer.Follow(entry, reach)
		probes.Mode, probes.Observer = engine.Traced, tracer.Observe
		err := s.Session.Run(ctx, entry, probes)
		return cmp.Or(err, tracer.Finish())
	case s.PMachine:
		probes.PMachine = &pmachine.Options{Input: s.Input, Output: s.Output, MaxMemory: s.MaxMemory, Stores: s.Stores}
		probes.Style = pcode.StyleOrDefault(s.Style)
	case s.Stores:
		probes.Mode = engine.Stores
	}
	return s.Session.Run(ctx, entry, probes)
}

// WithTimeout limits ctx to the time that one entry may take.
func (s *Shell) WithTimeout(ctx context.Context) (context.Context, context.CancelFunc) {
	if s.Timeout == 0 {
		return ctx, func() {}
	}
	ctx, cancel := context.WithTimeoutCause(ctx, s.Timeout, s.Limits().OutOfTime())
	if s.Output == nil {
		return ctx, cancel
	}
	outer := s.Output.Context
	s.Output.Context = ctx
	return ctx, func() {
		s.Output.Context = outer
		cancel()
	}
}

// Limits returns the bounds on each entry, for whatever reads into this shell.
func (s *Shell) Limits() script.Limits {
	return script.Limits{Timeout: s.Timeout, MaxMemory: s.MaxMemory}
}

// admit counts the declarations of entry, whose trees are kept, toward the memory limit.
func (s *Shell) admit(entry *ast.Entry) error {
	if s.MaxMemory == 0 || !slices.ContainsFunc(entry.Items, func(item ast.Node) bool { _, declares := item.(ast.Decl); return declares }) {
		return nil
	}
	s.declared += len(entry.Text())
	if limit := s.Limits().Entry(); s.declared > limit.Bytes() && limit.Bytes() < source.MaxSize {
		return fmt.Errorf("with all the declarations so far, %w", limit.Err())
	}
	return nil
}

// read decodes a file that a command names.
func (s *Shell) read(ctx context.Context, path string) (*source.Text, error) {
	if s.ReadFile != nil {
		return s.ReadFile(ctx, path)
	}
	ctx, cancel := s.WithTimeout(ctx)
	defer cancel()
	return s.Limits().File().ReadFile(ctx, expandHome(path), s.Encoding)
}

// shower returns what shows a result, for as long as ctx lasts.
func (s *Shell) shower(ctx context.Context) func(result.Result) error {
	if s.Show != nil {
		return s.Show
	}
	return func(r result.Result) error { return result.Print(ctx, s.Output, s.Sheet, r) }
}

func (s *Shell) remember(ctx context.Context, entry *ast.Entry) {
	if len(entry.Items) > 0 {
		if s.last, s.lastRoutine = entry, ""; s.Noted != nil {
			s.Noted(ctx, entry)
		}
	}
}

// Rehearse takes the metacommand in line from r, for a script that is checked
// and not run. It does only what decides which names are declared. If the
// command holds an entry it returns that, and whether it would have run.
func (s *Shell) Rehearse(ctx context.Context, r Reader, line string) (entry *ast.Entry, runs bool, err error) {
	err = s.withCall(ctx, r, line, func(c *call) (err error) {
		word, _ := c.peekWord()
		isOption := slices.Contains(c.command.options, strings.ToLower(strings.TrimSuffix(word, ";")))
		switch {
		case c.command.effect == declares || c.command.effect == quits:
			err = c.command.run(c)
		case c.command.takes == anEntry && word != "" && !isOption:
			entry, err = c.entry()
			runs = c.command.effect == runsEntry
		}
		return err
	})
	return entry, runs, err
}
