package eval_test

import (
	"cmp"
	"context"
	"flag"
	"fmt"
	"io"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"pl0i/eval"
	"pl0i/history"
	conversation "pl0i/internal/dialogue"
	"pl0i/internal/runtime/textio"
	"pl0i/internal/text/diag"
	"pl0i/internal/text/source"
	"pl0i/meta"
)

var savedSessions = flag.Uint64("sessions", sessions, "how many random sessions to save and resume")

// A desk is a conversation whose lines, input and files come from a test.
type desk struct {
	shell   *meta.Shell
	talk    *conversation.Conversation
	out     strings.Builder
	lines   []string
	input   func() string
	debugs  int // commands that the debugger has been given
	errors  []error
	journal []history.Change
}

func newDesk(files map[string]string, input func() string) *desk {
	d := &desk{input: input}
	in, out := &textio.Input{}, textio.NewOutput(&d.out)
	d.shell = &meta.Shell{
		Session: eval.Attach(in, out, 1<<20), Input: in, Output: out, MaxMemory: 1 << 20, Interruptible: context.WithCancel,
		Survives:  func(error) bool { return true },
		WriteFile: func(path, content string) error { files[path] = content; return nil },
		ReadFile: func(_ context.Context, path string) (*source.Text, error) {
			return &source.Text{Name: path, FirstLine: 1, Content: files[path]}, nil
		},
	}
	d.shell.Load = conversation.Runner(d.shell).Load
	d.talk = conversation.New(d.shell, conversation.NewPrompter(in, nil, nil), d)
	return d
}

func (d *desk) ReadLine(_ context.Context, request conversation.Request) (line string, err error) {
	switch {
	case request.History != "":
		d.debugs++
		return []string{"quit", "continue"}[d.debugs%2], nil
	case strings.HasSuffix(request.Prompt, "? "):
		return d.input(), nil
	case len(d.lines) == 0:
		return "", io.EOF
	case request.Prompt != "pl0> ": // each of the lines is to be whole
		return "", textio.ErrInterrupted
	}
	line, d.lines = d.lines[0], d.lines[1:]
	return line, nil
}

func (d *desk) Report(err error) { d.errors = append(d.errors, err) }
func (d *desk) Remember(string)  {}

// Keep passes each change through its stored form.
func (d *desk) Keep(change history.Change) {
	line, err := change.MarshalText()
	var stored history.Change
	if err = cmp.Or(err, stored.UnmarshalText(line)); err != nil {
		d.Report(err)
	}
	d.journal = append(d.journal, stored)
}

// say enters lines, and returns what they print and the first error.
func (d *desk) say(t *testing.T, lines ...string) (string, error) {
	_ = d.shell.Output.Flush() // a builder takes everything
	d.out.Reset()
	d.lines, d.errors = lines, nil
	require.NoError(t, d.talk.Talk(t.Context()))
	require.NoError(t, d.shell.Output.Flush())
	for _, err := range d.errors {
		if list := diag.From(err); list == nil || list.HasError() {
			return d.out.String(), err
		}
	}
	return d.out.String(), nil
}

var (
	address  = regexp.MustCompile(`@\d+`)
	classRow = regexp.MustCompile(`(?m)^class │.*\n`) // a name that no class can be declared after, so it comes last
	padding  = regexp.MustCompile(`[ ─]+`)
)

// interview asks a session for all that it holds, and for what its names do.
func (d *desk) interview(t *testing.T, names []string) string {
	questions := []string{":vars", "! a = b", "! b = c", "! p = q", "! o = u"}
	for _, name := range append([]string{"p", "q", "o", "u", "v", "hue"}, names...) {
		if d.shell.Session.Lookup(name) == nil {
			continue
		}
		questions = append(questions, strings.Split(strings.ReplaceAll(":vars N|! N;|(N);|call N;|! N(1);|! N(0.5);|! N.m;|begin write(1); write(2) end", "N", name), "|")...)
	}
	out, _ := d.say(t, append(questions, ":vars")...) // most of them make no sense
	return out
}

// A state keeps what points to what, but not the addresses.
func withoutAddresses(text string) string {
	text = padding.ReplaceAllString(address.ReplaceAllString(text, "@"), " ")
	return classRow.ReplaceAllString(text, "")
}

func (d *dialogue) story(files map[string]string) (lines []string) {
	for i := range 70 {
		line := d.line()
		switch file := fmt.Sprint(i, ".pl0"); d.IntN(20) {
		case 0, 1:
			line = ":undo"
		case 2, 3:
			line = d.fill("var $n\n$n, $n;", "const $n = 1;\n$n = 2", "$n = 3", ":trace $s", ":time $v", "procedure $n; $s\n:vars", "if 1 = 0 then $s\nelse $s",
				"? $p", ":debug begin ? $n; $s end", ":quads $s", ":tree $v", "$n := $n", "_", "$p := _", "var $n := _",
				":heap collect", ":heap fit best", ":heap fit next", ":drop TBox.m", ":drop operator +")
		case 4:
			lines = append(lines, d.fill("if $n = 2 then $n := 3", "if 1 = 1 then ? $n", "if 1 = 0 then $n := 1"))
			line = d.fill("else $s", "else ? $n")
		case 5, 6:
			files[file] = d.fill("var $m; procedure $n; call $n; procedure $n; $s; $m := 3.", d.line()+"\n"+d.line()+"\n"+d.line(), "var $m\n:debug ? $m\n? $m") + "\n"
			line = ":load " + file
		}
		lines = append(lines, line)
	}
	return lines
}

func TestARandomSessionIsTheSameLiveSavedAndResumed(t *testing.T) {
	for seed := range *savedSessions {
		t.Run(fmt.Sprint(seed), func(t *testing.T) { checkSavedAndResumed(t, seed) })
	}
}

func checkSavedAndResumed(t *testing.T, seed uint64) {
	d, files := newDialogue(seed), map[string]string{}
	// A saved script asks for its input again, so it is compared only where that is always the same.
	varied, input := seed%2 == 1, func() string { return "7" }
	if varied {
		input = func() string { return fmt.Sprint(d.IntN(9)) }
	}
	story, live := d.story(files), newDesk(files, input)
	_, _ = live.say(t, story...) // many entries fail
	_, err := live.say(t, ":save entries", ":save --state state")
	told := fmt.Sprintf("seed %d:\n%s", seed, strings.Join(story, "\n"))
	require.NoError(t, err, told)

	resumed := newDesk(files, input)
	_, err = conversation.Replay(t.Context(), resumed.shell, live.journal)
	require.NoError(t, err, told)
	_ = resumed.shell.Output.CloseLine() // a builder takes everything
	last, _ := live.say(t, "! _")
	again, _ := resumed.say(t, "! _")
	require.Equal(t, last, again, told)
	want := live.interview(t, d.names)
	require.Equal(t, want, resumed.interview(t, d.names), told)

	for file, normal := range map[string]func(string) string{"entries": strings.Clone, "state": withoutAddresses} {
		if file == "entries" && varied {
			continue
		}
		loaded := newDesk(files, input)
		_, err := loaded.say(t, ":load "+file)
		require.NoError(t, err, "seed %d, %s:\n%s", seed, file, files[file])
		require.Equal(t, normal(want), normal(loaded.interview(t, d.names)), "seed %d, %s:\n%s", seed, file, files[file])
	}
}

func TestALongListIsSavedAsAFewLoops(t *testing.T) {
	files := map[string]string{}
	live := newDesk(files, nil)
	_, err := live.say(t, "type link = ^node; node = record v: integer; next: link end", "var head, p: link; i: integer",
		"for i := 1 to 5000 do begin new(p); p^.v := 7 - i; p^.next := head; head := p end", ":save --state s")
	require.NoError(t, err)
	assert.Less(t, len(files["s"]), 1000)

	const sum = "begin i := 0; p := head; while p <> nil do begin i += p^.v; p := p^.next end; ! i end"
	out, err := newDesk(files, nil).say(t, ":load s", sum)
	require.NoError(t, err)
	assert.Contains(t, out, fmt.Sprintln(7*5000-5000*5001/2))
}
