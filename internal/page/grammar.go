package page

import (
	"context"
	"errors"
	"io"
	"reflect"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"pl0i/internal/lab"
	"pl0i/internal/runtime/textio"
	"pl0i/internal/text/diag"
	"pl0i/internal/text/style"
)

// longestDot keeps a graph within what Graphviz lays out at once, and a reader can follow.
const longestDot = 24 << 10

// An exercise is a grammar and commands of the lab, each with its flags.
type exercise struct {
	file
	Commands [][]string `json:"commands"`
}

type solution struct {
	Problems []problem `json:"problems"`
	Rules    []picture `json:"rules"`
	Sections []section `json:"sections"` // one for each command, unless the grammar cannot be read
}

type section struct {
	Pictures []picture `json:"pictures"`
	Dot      string    `json:"dot,omitzero"`
	Negative bool      `json:"negative,omitzero"` // it has conflicts, or rejects the word
}

func analyse(ctx context.Context, e exercise) solution {
	s := solution{Problems: []problem{}, Sections: []section{}}
	var rules drawing
	call := e.call(ctx, &rules, io.Discard)
	_, err := call.Grammar()
	if err == nil {
		err = call.Show()
	}
	if s.Rules = rules.end(err); err != nil {
		s.Problems = problems(wholeExcerpt(e.text()), diag.From(err))
		return s
	}
	// Most commands begin with the rules, and a parse repeats a table that has conflicts.
	seen := slices.Clone(s.Rules)
	for _, words := range e.Commands {
		next := e.solve(ctx, words)
		next.Pictures = slices.DeleteFunc(next.Pictures, func(p picture) bool {
			return p.Kind != "error" && slices.ContainsFunc(seen, func(old picture) bool { return reflect.DeepEqual(p, old) })
		})
		seen, s.Sections = append(seen, next.Pictures...), append(s.Sections, next)
	}
	return s
}

func (e exercise) call(ctx context.Context, d *drawing, out io.Writer) *lab.Call {
	output := textio.NewOutput(out)
	output.Eager, d.apart = true, true
	return &lab.Call{
		Context: ctx, File: e.text(), Input: &textio.Input{Lines: fileText("", "").Lines()}, Output: output,
		MaxMemory: recordingRoom,
		Draw:      d.draw,
		Remark:    func(render func(style.Sheet) string) { d.drawLines(render(style.Sheet{})) },
	}
}

func (e exercise) solve(ctx context.Context, words []string) (s section) {
	var d drawing
	var out strings.Builder
	err := runLab(e.call(ctx, &d, &out), words)
	if s.Negative = err != nil; errors.Is(err, lab.ErrNegative) {
		err = nil
	}
	switch {
	case !slices.Contains(words, "--dot"):
		d.drawLines(out.String())
	case out.Len() > longestDot:
		err = errors.New("the automaton is too large to draw")
	default:
		s.Dot = out.String()
	}
	s.Pictures = d.end(err)
	return s
}

func runLab(call *lab.Call, words []string) error {
	command, found := lab.Find(words[0])
	if !found {
		return lab.NoSuchCommand(words[0])
	}
	flags := pflag.NewFlagSet("", pflag.ContinueOnError)
	flags.SetOutput(io.Discard)
	run := command.Bind(flags)
	if err := flags.Parse(words[1:]); err != nil {
		return err
	}
	return run(call)
}
