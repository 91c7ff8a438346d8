package verify

import (
	"fmt"
	"strings"

	"pl0i/internal/text/diag"
	"pl0i/internal/text/source"
	"pl0i/internal/verify/command"
)

const mostQuoted = 20 // lines of each stream

// A Stop says why nothing could be tried.
type Stop struct {
	Reason   string
	Evidence error // a diag.List to show before it, if any
}

func (s *Stop) Error() string { return "nothing could be tried: " + s.Reason }

// giveUp shows the command, and all that it did with a program.
func (c *compiler) giveUp(a attempt, reason, hint string) error {
	end := fmt.Sprint("it ended with the status ", a.Status)
	if f := new(Failure); f.blameEnd(a) {
		end = f.Got
	}
	switch {
	case a.End == command.Exited && (a.Status == 126 || a.Status == 127):
		hint = `the shell could not start the command; a program in this folder needs "./" before its name`
	case !c.Command.TakesFile():
		hint = "the program was standard input; write {} in the command where it takes the name of a file"
	}
	line := &source.Text{Name: "<command>", FirstLine: 1, Content: string(c.Command)}
	d := diag.Errorf(diag.Command, line, source.Span{End: len(line.Content)}, "%s", end).WithHint(hint)
	quote := func(title, text string) {
		if strings.TrimSpace(text) == "" {
			d.WithNote(title+": nothing", nil, source.Span{})
			return
		}
		d.WithNote(title+":", nil, source.Span{})
		for i, line := range strings.SplitN(strings.TrimRight(text, "\n"), "\n", mostQuoted+1) {
			if i == mostQuoted {
				line = "…"
			}
			d.WithNote("  "+source.Shorten(strings.ReplaceAll(line, "\t", "  "), 200), nil, source.Span{})
		}
	}
	quote("the program", a.program)
	quote("its standard output", a.Out)
	quote("its standard error", a.Err)
	if c.Command.WritesFile() {
		quote("the file {out}", a.Listing)
	}
	return &Stop{reason, d.Err()}
}
