package verify

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"pl0i/internal/verify/command"
)

// A course is a dialect, and the way in which its compilers print.
type course struct {
	variable, constant, notEqual, call, write, read string
	brackets, header, noDot, capitals               bool
	operations                                      []string // by their codes
	links                                           int
	runs                                            bool
	print                                           func(s *student, job command.Job, number mistake) command.Outcome
}

// zurich has no input or output. It echoes the source, lists each block without
// its jump, even after an error, and then runs the code and prints each store.
func zurich() *course {
	return &course{
		variable: "var", constant: "=", notEqual: "#", call: "call", capitals: true, links: 3,
		operations: strings.Fields("return negate + - * / odd ? = # < >= > <="),
		print: func(s *student, job command.Job, number mistake) (o command.Outcome) {
			for i, line := range strings.Split(job.Program, "\n") {
				o.Out += fmt.Sprintf("%5d %s\n", i, line)
			}
			if number != 0 {
				o.Out += fmt.Sprintf(" ****    ^%2d\n", number)
			}
			for i, in := range s.code {
				if in.function != "JMP" || in.a <= i && in.a > 0 {
					o.Out += fmt.Sprintf("%5d%5s%3d%5d\n", i, in.function, in.l, in.a)
				}
			}
			if number == 0 {
				values, _ := s.run(nil)
				o.Out += " START PL/0\n" + each("%10d\n", values) + " END PL/0\n"
			}
			o.Listing = o.Out
			return o
		},
	}
}

// orlando lists numbers, with three addresses for an instruction, and has 11 and 13 swapped.
func orlando() *course {
	return &course{
		variable: "int", constant: ":=", notEqual: "<>", call: "call", write: "out", read: "in", links: 4,
		operations: strings.Fields("return negate + - * / odd ? = # < <= > >= write read"),
		print: func(s *student, _ command.Job, number mistake) (o command.Outcome) {
			if number != 0 {
				return command.Outcome{Err: fmt.Sprintf("Error number %d\n", number), Status: 1}
			}
			o.Out = "No errors, program is syntactically correct\n\nSymbol table:\n2 0 4\n3 0 12\n\nCode:\n"
			for _, in := range s.code {
				function := 1 + slices.Index(strings.Fields("LIT OPR LOD STO CAL INT JMP JPC"), in.function)
				if function == 5 || function >= 7 {
					in.a = 10 + 3*in.a
				} else if function == 2 && in.a >= 14 {
					function, in.a = 9, in.a-13
				}
				o.Out += fmt.Sprintf("%d %d %d\n", function, in.l, in.a)
			}
			o.Listing = o.Out
			return o
		},
	}
}

// nanjing has a header and no dot, and codes of its own. It prints tokens, the
// listing twice, and its refusals in words that pl0i does not know.
func nanjing() *course {
	return &course{
		variable: "var", constant: "=", notEqual: "!=", write: "write", read: "read", brackets: true, header: true, noDot: true, links: 3,
		operations: strings.Fields("return negate + - * / = # < <= > >= odd read write"),
		print: func(s *student, _ command.Job, number mistake) (o command.Outcome) {
			for i, token := range s.tokens {
				o.Out += fmt.Sprintf("%-10s %d\n", token, i%30)
			}
			if number != 0 {
				o.Err = fmt.Sprintf("Virhe numero %d\n", number)
			}
			for range 2 {
				o.Out += "Koodi:\n"
				for i, in := range s.code {
					o.Out += fmt.Sprintf("%3d (%s, %d, %d)\n", i, in.function, in.l, in.a)
				}
			}
			o.Listing = o.Out
			return o
		},
	}
}

// interpreted makes c an interpreter, whose values are printed in format among other text.
func interpreted(c *course, before, prompt, format, after string) *course {
	c.runs = true
	c.print = func(s *student, job command.Job, number mistake) (o command.Outcome) {
		if o.Out = strings.ReplaceAll(before, "SOURCE", job.Program); number != 0 {
			o.Out += fmt.Sprintf("Line 3: error %d\n", number)
		} else {
			values, err := s.run(strings.Fields(job.Input))
			o.Out += strings.Repeat(prompt, len(strings.Fields(job.Input))) + each(format, values) + after
			if err != nil {
				o.Err, o.Status = err.Error(), 2
			}
		}
		o.Listing = o.Out
		return o
	}
	return c
}

func each(format string, values []int) (text string) {
	for _, value := range values {
		text += fmt.Sprintf(format, value)
	}
	return text
}

// runner returns what runs the course's compiler with a fault, and counts the runs.
func (c *course) runner(fault string, runs *int) func(context.Context, command.Job) (*command.Outcome, error) {
	return func(_ context.Context, job command.Job) (*command.Outcome, error) {
		*runs++
		s := &student{course: c, fault: fault}
		number, crashed := s.compile(job.Program)
		switch {
		case crashed:
			return &command.Outcome{End: command.Crashed, Signal: "segmentation fault", Status: 139}, nil
		case s.has("a loop in a procedure hangs") && strings.Contains(strings.ToLower(job.Program), "while") && s.code[0].a > 1:
			return &command.Outcome{End: command.Hung, Status: -1}, nil
		}
		outcome := c.print(s, job, number)
		return &outcome, nil
	}
}
