package meta

import (
	"slices"
	"strings"
)

// A command is one row of the table, from which dispatch, help, completion
// and the manual's page are all made.
type command struct {
	name    string
	usage   string   // its arguments
	summary string   // a few words, for the one screen of :help
	detail  string   // for :help NAME and the manual
	example string   // lines to type
	shown   string   // how the example goes, if running it would not show that
	takes   argument // for completion
	options []string // words that it knows; those with "--" are flags
	effect  effect
	isView  bool
	minor   bool // :help only names it
	run     func(*call) error
}

// An effect is what a command means for the names of a session.
type effect uint8

const (
	other     effect = iota // it leaves them as they are
	answers                 // it only looks and takes no entry, so it can stand in the middle of one
	runsEntry               // it runs its entry
	declares                // it changes which there are, so a dry run must do it too
	quits                   // it ends the script or the conversation, wherever it stands
)

// An argument is the sort of thing that a command takes.
type argument uint8

const (
	nothing argument = iota
	anEntry
	aName
	aFile
	aTopic
	aNumber
	aWord // of its options
)

// commands returns the table. A prefix means the first command that has it,
// so new ones go last.
func commands() []command {
	return slices.Concat(helpCommands(), sessionCommands(), editingCommands(), viewCommands(), debugCommands(), labCommands(), lessonCommands(), screenCommands(), heapCommands())
}

func findCommand(name string) (command, bool) {
	table, name := commands(), strings.ToLower(name)
	i := slices.IndexFunc(table, func(c command) bool { return c.name == name })
	if i < 0 {
		i = slices.IndexFunc(table, func(c command) bool { return strings.HasPrefix(c.name, name) })
	}
	if i < 0 {
		return command{}, false
	}
	return table[i], true
}

func commandNames(yield func(string) bool) {
	for _, c := range commands() {
		if !yield(":" + c.name) {
			return
		}
	}
}

func sessionCommands() []command {
	return []command{
		{
			name: "vars", usage: "[NAME…]", takes: aName, effect: answers, run: showVars, summary: "the global names and their values",
			detail:  "Shows the global symbol table in order of declaration. A long value is shortened unless you name it.",
			example: "var x := 6\n:vars",
		},
		{
			name: "save", usage: "[--state] FILE", takes: aFile, options: []string{"--state", "--force"}, run: save, summary: "save the session as a script",
			detail: "Writes the accepted entries as a script that runs them again. With --state it writes today's declarations and exact values instead, " +
				"so that loading prints nothing and asks for no input. It needs --force to overwrite a file that is not a saved session.",
			example: "var x := 6\n:save work.pl0",
		},
		{
			name: "trace", usage: "ENTRY | --stacks ENTRY | on | off | limit N", takes: anEntry, options: []string{"on", "off", "limit", "--stacks"}, effect: runsEntry, run: traceEntry, summary: "run it and show the work",
			detail: "Runs the entry and shows the work: the two stacks for an expression, an assignment or a print, and each line, store, condition and call. " +
				`--stacks shows the stacks for every expression. "on" traces every entry. A trace stops after 1,000 rows, or after N.`,
			example: ":trace 2 + 3 * 4",
		},
		{
			name: "symbols", usage: "[NAME] | --at LINE | --by-name", takes: aName, options: []string{"--at", "--by-name"}, effect: answers, run: showSymbols, summary: "every block's table, with addresses",
			detail: "Shows the symbol table of every block, or one name's, in Wirth's layout: level 0 is outermost, variables start at address 3, " +
				"and a scalar takes one cell. A procedure has the address of its p-code and the size of its frame; a field has its offset. " +
				"--at shows the stack of tables at that line, innermost first. --by-name shows one table, in which each name has a stack of declarations.",
			example: "procedure p; var a, b; a := b;\n:symbols",
		},
		{
			name: "list", usage: "[NAME]", takes: aName, effect: answers, run: list, summary: "the accepted entries, or a declaration",
			detail:  "Prints the accepted entries as source, or the declaration of one name.",
			example: "procedure hello; ! 'hello';\n:list hello",
		},
		{
			name: "load", usage: "FILE", takes: aFile, effect: declares, run: load, summary: "run a file in this session",
			detail:  "Runs a program, a script or a saved session as one transaction: after an error none of it has happened.",
			example: "var x := 6\n:save work.pl0\n:reset\n:load work.pl0\nx",
		},
		{
			name: "undo", effect: declares, run: undo, summary: "take back the last change",
			detail:  "Takes back the last entry that changed something, or the last :load, :drop or :reset. It goes back 100 changes, or fewer past 256 MiB.",
			example: "var x := 1\nx := 2\n:undo\nx",
		},
		{
			name: "drop", usage: "NAME…", takes: aName, effect: declares, run: drop, summary: "remove a name",
			detail:  "Removes names that no procedure uses. Name several to drop procedures that call each other.",
			example: "var x\n:drop x",
		},
		{
			name: "reset", effect: declares, run: reset, summary: "start afresh",
			detail:  "Removes every declaration and forgets the accepted entries. :undo brings them back.",
			example: "var x\n:reset\n:vars",
		},
		{
			name: "type", usage: "EXPR", takes: anEntry, run: showType, summary: "an expression's type",
			detail:  "Prints the type of an expression without running it.",
			example: ":type 7 / 2.0",
		},
		{
			name: "time", minor: true, usage: "ENTRY", takes: anEntry, effect: runsEntry, run: timeEntry, summary: "run it and say how long it took",
			detail:  "Runs the entry and prints the time that it took.",
			example: "var i\n:time for i := 1 to 1000000 do skip",
			shown:   "pl0> var i\npl0> :time for i := 1 to 1000000 do skip\ntime: 1.2ms",
		},
	}
}
