package textio

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"pl0i/internal/text/source"
	"pl0i/internal/typed/types"
)

// An Input gives a program the words of Lines. What it leaves of a line stays
// with it, and is never taken for source.
type Input struct {
	Lines *source.Lines
	// Prompt, if set, is told which variable the next line is wanted for.
	Prompt func(name string)
	// Reject, if set, is told of a bad value, which is then asked for again.
	Reject func(error)
	// Seen, if set, is told of each line that is read or looked at while InEntry,
	// and so not of what a debugger reads.
	Seen    func(number int, line string)
	InEntry bool

	rest     string
	inLine   bool
	nextWord int // the number of a line ahead that is known not to be blank
}

// Read returns the next value of the scalar type t, for the variable name.
func (in *Input) Read(ctx context.Context, t *types.Type, name string) (types.Value, error) {
	for {
		text, err := in.take(ctx, t == types.String, name)
		if err == io.EOF {
			err = fmt.Errorf("end of input while reading %s", source.Quote(name))
		}
		if err != nil {
			return types.Value{}, err
		}
		value, err := parse(t, text)
		if err == nil {
			return value, nil
		}
		err = fmt.Errorf("cannot read %s: %s is %w", source.Quote(name), source.Quote(text), err)
		if in.Reject == nil {
			return value, err
		}
		in.Reject(err)
		in.rest = ""
	}
}

// take returns the next word, or all that is left of the line.
func (in *Input) take(ctx context.Context, wholeLine bool, name string) (string, error) {
	for {
		if in.rest = strings.TrimLeftFunc(in.rest, unicode.IsSpace); in.rest != "" {
			break
		}
		if err := in.nextLine(ctx, name); err != nil {
			return "", err
		}
		if wholeLine {
			break
		}
	}
	end := strings.IndexFunc(in.rest, unicode.IsSpace)
	if wholeLine || end < 0 {
		end = len(in.rest)
	}
	text := in.rest[:end]
	in.rest = in.rest[end:]
	return text, nil
}

func (in *Input) nextLine(ctx context.Context, name string) (err error) {
	if in.Prompt != nil {
		in.Prompt(name)
	}
	in.rest, err = in.Lines.Next(ctx)
	if in.inLine = err == nil; in.inLine {
		in.note(in.Lines.Number()-1, in.rest)
	}
	return err
}

func (in *Input) note(number int, line string) {
	if in.Seen != nil && in.InEntry {
		in.Seen(number, line)
	}
}

func parse(t *types.Type, text string) (value types.Value, err error) {
	number := strings.Replace(text, "−", "-", 1)
	switch t.Kind {
	case types.StringKind:
		if !utf8.ValidString(text) {
			return value, errors.New("not valid UTF-8; name its code page with --encoding")
		}
		return types.Value{Text: strings.Clone(text)}, nil
	case types.BooleanKind:
		if !strings.EqualFold(text, "true") && !strings.EqualFold(text, "false") {
			return value, errors.New("neither true nor false")
		}
		return types.Bool(strings.EqualFold(text, "true")), nil
	case types.EnumKind:
		var known bool
		if value.Int, known = t.Constant(text); !known {
			return value, errors.New("none of " + source.Shorten(strings.Join(t.Constants, ", "), 80))
		}
		return value, nil
	case types.RealKind:
		// ParseFloat alone would also take "inf" and hexadecimal.
		if value.Real, err = strconv.ParseFloat(number, 64); err != nil || strings.ContainsAny(number, "xXnN_") {
			return value, errors.New("not a real number, such as 2.5")
		}
		return value, nil
	}
	switch value.Int, err = strconv.ParseInt(number, 10, 64); {
	case errors.Is(err, strconv.ErrRange):
		return value, errors.New("too large for an integer")
	case err != nil:
		return value, errors.New("not an integer")
	}
	return value, nil
}

// DropLine drops the rest of the current line or, if none is begun, the next one.
func (in *Input) DropLine(ctx context.Context) error {
	if !in.inLine {
		if err := in.nextLine(ctx, ""); err != nil && err != io.EOF {
			return err
		}
	}
	in.Discard()
	return nil
}

// Discard forgets what is left of the current line.
func (in *Input) Discard() { in.rest, in.inLine = "", false }

// AtEnd reports whether only blanks are left. It takes no line.
func (in *Input) AtEnd(ctx context.Context) (bool, error) {
	if strings.TrimLeftFunc(in.rest, unicode.IsSpace) != "" || in.nextWord > in.Lines.Number() {
		return false, nil
	}
	if in.Prompt != nil {
		in.Prompt("")
	}
	for n := 0; ; n++ {
		line, err := in.Lines.Peek(ctx, n)
		if err == nil {
			in.note(in.Lines.Number()+n, line)
		}
		switch {
		case err == io.EOF:
			return true, nil
		case err != nil:
			return false, err
		case strings.TrimSpace(line) != "":
			in.nextWord = in.Lines.Number() + n
			return false, nil
		}
	}
}

// ErrInterrupted is what Ctrl-C gives: the error of a prompt, and the cause with
// which it cancels what is running.
var ErrInterrupted = errors.New("interrupted")

// Ask returns the next line, for a command that reads lines of its own. A
// person at a terminal sees prompt, such as "debug> ", and a pipe shows none.
func (in *Input) Ask(ctx context.Context, prompt string) (string, error) {
	if in.Prompt != nil {
		in.Prompt(strings.TrimSuffix(prompt, " ") + " ")
	}
	return in.Lines.Next(ctx)
}

// PromptFor returns the text to show for what Input.Prompt was told: a
// variable's name, or Ask's prompt, which ends in a blank as no name does.
func PromptFor(name string) string {
	if strings.HasSuffix(name, " ") {
		return name
	}
	return name + "? "
}

// Rest returns what the program has left of the current line.
func (in *Input) Rest() string { return strings.TrimSpace(in.rest) }
