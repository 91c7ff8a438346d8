package debugger

import (
	"cmp"
	"context"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"pl0i/internal/text/diag"
	"pl0i/internal/text/result"
	"pl0i/internal/text/source"
	"pl0i/internal/text/spell"
)

type command struct {
	name, usage, summary string
	aliases              string
	run                  func(*call) error
}

// yields reports whether a variable's name wins over a prefix of c that stands
// alone. The commands that came before "vars" keep theirs, if they need no argument.
func (c command) yields() bool {
	index := func(name string) int {
		return slices.IndexFunc(commands(), func(c command) bool { return c.name == name })
	}
	return index(c.name) >= index("vars") || c.usage != "" && c.usage[0] != '['
}

// commands returns the table. A prefix means the first command that has it.
func commands() []command {
	return []command{
		{"step", "[N]", "run one statement, and go into a call", "", stepIn},
		{"next", "[N]", "run one statement, with all that it calls", "", stepOver},
		{"finish", "", "run until this procedure has returned", "", finish},
		{"stepi", "[N]", "run one instruction of p-code", "si", stepInstruction},
		{"continue", "", "run to a breakpoint, a watched change or the end", "run r", proceed},
		{"break", "[LINE | NAME]", "stop at a line or in a procedure; alone, list the stops", "", setBreakpoint},
		{"back", "[N]", "undo a step; after \"continue\", one statement", "", back},
		{"watch", "NAME", "stop when a variable, an element or a field changes", "", setWatch},
		{"delete", "[LINE | NAME]", "remove a breakpoint or a watch; alone, all of them", "clear", deleteStops},
		{"print", "EXPR", "a value in the selected frame; EXPR alone does too", "!", printValue},
		{"frames", "[N]", "draw the activation records, or the innermost N", "bt where stack", drawFrames},
		{"up", "[N]", "select the caller's frame", "", func(c *call) error { return c.selectFrame(1) }},
		{"down", "[N]", "select the frame that this one called", "", func(c *call) error { return c.selectFrame(-1) }},
		{"list", "", "the source around this line", "", list},
		{"help", "", "this table; Enter repeats the last command", "?", help},
		{"quit", "", "leave the debugger", "exit", func(*call) error { return errQuit }},
		{"vars", "", "the variables that the selected frame can see", "", showVariables},
		{"restart", "", "start again, with the same breakpoints and watches", "", restart},
		{"heap", "", "draw the heap, with the variables of every frame as roots", "", drawHeap},
		{"events", "", "list the events that wait", "", listEvents},
	}
}

// A call is one use of a command.
type call struct {
	*Debugger
	ctx        context.Context
	command    command
	text       *source.Text
	name, rest source.Span
}

func (d *Debugger) do(ctx context.Context, text *source.Text) error {
	ctx, cancel := d.Limit(ctx)
	defer cancel()
	c := &call{Debugger: d, ctx: ctx, text: text}
	c.name, c.rest = split(text.Content)
	name := text.Slice(c.name)
	if name == "" {
		return nil
	}
	var found bool
	if c.command, found = findCommand(strings.ToLower(name)); c.isExpression(found) {
		c.command, _ = findCommand("print")
		c.rest.Start = c.name.Start
	} else if !found {
		hint := cmp.Or(spell.Hint(spell.Nearest(name, commandNames)), `"help" lists the commands, and "print EXPR" shows a value`)
		return c.errorAt(c.name, "the debugger has no command %s", source.Quote(name)).WithHint(hint).Err()
	}
	if c.command.usage == "" && c.argument() != "" {
		return c.errorAt(c.rest, "%q takes nothing after it", c.command.name).Err()
	}
	return c.command.run(c)
}

// split finds a command's name, which is a word or one sign, and its argument.
// A colon before it and a semicolon after it are habits from the conversation.
func split(line string) (name, argument source.Span) {
	line = strings.TrimRightFunc(line, func(r rune) bool { return r == ';' || unicode.IsSpace(r) })
	rest := strings.TrimLeftFunc(line, func(r rune) bool { return r == ':' || unicode.IsSpace(r) })
	name.Start = len(line) - len(rest)
	after := strings.TrimLeftFunc(rest, unicode.IsLetter)
	if after == rest {
		_, size := utf8.DecodeRuneInString(rest)
		after = rest[size:]
	}
	name.End = len(line) - len(after)
	return name, source.Span{Start: len(line) - len(strings.TrimLeftFunc(after, unicode.IsSpace)), End: len(line)}
}

func findCommand(name string) (command, bool) {
	all := commands()
	i := slices.IndexFunc(all, func(c command) bool { return c.name == name || slices.Contains(strings.Fields(c.aliases), name) })
	if i < 0 {
		i = slices.IndexFunc(all, func(c command) bool { return strings.HasPrefix(c.name, name) })
	}
	if i < 0 {
		return command{}, false
	}
	return all[i], true
}

func commandNames(yield func(string) bool) {
	for _, c := range commands() {
		if !yield(c.name) {
			return
		}
	}
}

func (c *call) argument() string { return c.text.Slice(c.rest) }

func (c *call) errorAt(span source.Span, format string, args ...any) *diag.Diagnostic {
	return diag.Errorf(diag.Command, c.text, span, format, args...)
}

func (c *call) usageError(problem string) error {
	return c.errorAt(c.rest, "%s", problem).WithHint(`it is "` + c.command.name + " " + c.command.usage + `"`).Err()
}

// count takes the argument as a number of times, or of things.
func (c *call) count(otherwise int) (int, error) {
	if c.argument() == "" {
		return otherwise, nil
	}
	n, err := strconv.Atoi(c.argument())
	if err != nil || n < 1 {
		return 0, c.usageError("the count must be a whole number above zero")
	}
	return n, nil
}

func help(c *call) error {
	rows := result.NewTable("COMMAND", "DOES")
	for _, command := range commands() {
		rows.Add(strings.TrimSpace(command.name+" "+command.usage), command.summary)
	}
	return c.Show(rows)
}
