package page

import (
	"encoding/json"
	"fmt"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// A tab stands in for the browser. web/tests drives the real one.
type tab struct {
	*testing.T
	page    *Page
	events  chan message
	log     []block
	journal []string
	latest  map[string]json.RawMessage
}

func open(t *testing.T, s start) *tab {
	b := &tab{T: t, events: make(chan message, 1000), latest: map[string]json.RawMessage{}}
	b.page = New(Browser{Pause: runtime.Gosched, Send: func(event []byte) {
		var m message
		if json.Unmarshal(event, &m) == nil && t.Context().Err() == nil {
			b.events <- m
		}
	}})
	b.send("start", s)
	b.await("prompt")
	return b
}

func (b *tab) send(kind string, body any) {
	data, err := json.Marshal(map[string]any{"kind": kind, "body": body})
	require.NoError(b, err)
	require.NoError(b, b.page.Receive(b.Context(), data))
}

func (b *tab) await(kind string) {
	for {
		select {
		case m := <-b.events:
			switch b.latest[m.Kind] = m.Body; m.Kind {
			case "print":
				b.log = append(b.log, last[block](b, "print"))
			case "keep":
				b.journal = append(b.journal, last[string](b, "keep"))
			}
			if m.Kind == kind {
				return
			}
		case <-time.After(time.Minute):
			require.FailNow(b, "it hangs", "waiting for %q after %v", kind, b.log)
		}
	}
}

func last[Body any](b *tab, kind string) (body Body) {
	require.NoError(b, json.Unmarshal(b.latest[kind], &body))
	return body
}

func query[Value any](b *tab, kind string, body any) Value {
	b.send(kind, body)
	b.await("answer")
	return *last[answer[Value]](b, "answer").Value
}

// say types each line, and returns the answer to the last.
func (b *tab) say(lines ...string) string {
	for _, text := range lines {
		b.log = nil
		b.send("type", line{Text: text})
		b.await("prompt")
	}
	return textOf(b.log[1:]...)
}

func textOf(blocks ...block) string {
	var out strings.Builder
	for _, b := range blocks {
		for _, s := range b.Spans {
			out.WriteString(s.Text)
		}
	}
	return out.String()
}

func TestTheJournalRestoresASessionInSilenceOrAloud(t *testing.T) {
	first := open(t, start{})
	first.say("var x", "? x", "21", "if x < 0 then x := 0", "else x := x * 2", "x + 1")
	silent := open(t, start{Journal: first.journal})
	assert.NotContains(t, textOf(silent.log...), "43")
	assert.Equal(t, "42\n", silent.say("x"))
	aloud := open(t, start{Journal: first.journal, Aloud: true})
	assert.Contains(t, textOf(aloud.log...), "pl0> if x < 0 then x := 0\n...> else x := x * 2\npl0> x + 1\n43\n")

	damaged := open(t, start{Journal: []string{first.journal[0], "no record", first.journal[1]}})
	assert.Equal(t, restored{0, 1}, last[restored](damaged, "restored"))
	assert.Contains(t, textOf(damaged.log...), "resumed only 1 of 3 steps")
}

func TestWhatWasTakenBackIsNotSharedAndOldSessionsAreForgotten(t *testing.T) {
	b := open(t, start{})
	b.say("var oldest", ":reset", "var older := 1", ":reset", "var x", "x := 5", "x", ":undo", "if x > 0 then x := 1", "else x := 2", ":reset", ":undo")
	shared := open(t, start{Journal: query[[]string](b, "shareable", b.journal), Aloud: true})
	assert.Equal(t, "pl0> var x\npl0> if x > 0 then x := 1\n...> else x := 2\n", textOf(shared.log...))
	assert.Equal(t, "2\n", shared.say("x"))

	reloaded := open(t, start{Journal: b.journal})
	assert.Equal(t, restored{1, len(b.journal)}, last[restored](reloaded, "restored"))
	assert.Equal(t, "1\n", reloaded.say(":undo", ":undo", ":undo", "older"))
}

func TestLongOutputKeepsItsTwoEndsAndCountsTheRest(t *testing.T) {
	b := open(t, start{})
	b.say("var i", "for i := 1 to 50000 do ! i")
	tail := b.log[len(b.log)-1]
	assert.Equal(t, 50000-headLines-tailLines, tail.Omitted)
	assert.True(t, strings.HasPrefix(textOf(tail), "49981\n"), textOf(tail))
	assert.Contains(t, textOf(b.log...), "\n4999\n5000\n")

	long := b.say("begin for i := 1 to 200000 do write('žluť'); writeln end")
	assert.NotContains(t, long, `\x`, "a character was cut in two")
	assert.LessOrEqual(t, len(textOf(b.log[len(b.log)-1])), tailBytes+4)
}

func TestStopTakesTheEntryBackAndDropsWhatWasTypedAhead(t *testing.T) {
	b := open(t, start{})
	b.say("var i := 5")
	b.send("type", line{Text: "while true do i := 6"})
	b.await("busy")
	b.send("type", line{Text: "i := 7"})
	b.send("stop", line{})
	b.await("prompt")
	assert.Equal(t, "5\n", b.say("i"))
}

func TestAnErrandEndsAnOpenEntryAndTheDebugger(t *testing.T) {
	for _, opening := range []string{"begin", ":debug ! 1", "begin ? x end"} {
		b := open(t, start{})
		b.say("var x := 6", opening)
		b.send("run", errand{Text: "x * 7"})
		b.await("prompt")
		assert.Equal(t, "42\n", textOf(b.log[len(b.log)-1]), opening)
	}
}

func TestRunStartsAfreshOnlyIfTheSessionIsInTheWay(t *testing.T) {
	const program = "var n; begin n := 1; write(n); write(n) end."
	for before, afresh := range map[string]bool{"var other": false, "var n: string; procedure p; n := 'a';": true, "writeln": true} {
		b := open(t, start{})
		b.say(before)
		b.send("run", errand{Text: program, File: "p.pl0"})
		b.await("need")
		b.send("reply", reply{Content: []byte(program)})
		b.await("prompt")
		assert.Equal(t, afresh, strings.Contains(textOf(b.log...), ":reset"), before)
		assert.Contains(t, textOf(b.log...), "\n1\n1\n", before)
	}
}

func TestTheTrialOfAnExpressionLeavesNoTrace(t *testing.T) {
	b := open(t, start{})
	b.say("var calls, x", "function next: integer; begin calls := calls + 1; ! 'called'; next := calls end;", "procedure p; calls := calls + 10;")
	assert.Equal(t, "called\n", b.say("x := next * 7"))
	steps := last[stacks](b, "stacks").Steps
	assert.Equal(t, []string{"7"}, steps[len(steps)-1].Values)
	assert.Equal(t, "11\n", b.say("call p", "p", "calls"))

	b.say("function fib(n: integer): integer; if n < 2 then fib := n else fib := fib(n - 1) + fib(n - 2);")
	assert.Equal(t, "6765\n", b.say("fib(20)"))
	assert.True(t, last[stacks](b, "stacks").Costly)
	b.say(":trace fib(20)")
	assert.NotEmpty(t, last[stacks](b, "stacks").Steps)

	b.say("1 + x / 0")
	steps = last[stacks](b, "stacks").Steps
	assert.Equal(t, "7 / 0 fails", steps[len(steps)-1].Action)
}

func TestPlacesCountAsJavaScriptDoes(t *testing.T) {
	found := query[[]problem](open(t, start{}), "check", file{"p.pl0", "! 'é😀'\n! '😀', nowhere\n"})
	require.NotEmpty(t, found)
	assert.Equal(t, extent{16, 23}, found[0].extent)
}

func TestAProgramsEscapesAreShownAsText(t *testing.T) {
	assert.Equal(t, `\x1b[2J`+"\n", open(t, start{}).say(`! "\u001b[2J"`))
}

func TestEachStepIsTheSameFromEitherSide(t *testing.T) {
	const program = "var n; procedure p; if n > 0 then begin n := n - 1; ! n; call p end; begin ? n; call p; ! 1 / n end."
	for _, instructions := range []bool{false, true} {
		b := open(t, start{})
		recorded := query[recording](b, "record", subject{file{"p.pl0", program}, "2", instructions})
		var moments []string
		for step := range recorded.Last + 1 {
			moments = append(moments, string(query[json.RawMessage](b, "seek", step)))
			assert.Contains(t, moments[step], fmt.Sprintf(`"step":%d,`, step))
		}
		assert.Contains(t, moments[recorded.Last], "division by zero")
		assert.Contains(t, moments[recorded.Last], `"output":"1\n0\n"`)
		for step := recorded.Last; step >= 0; step-- {
			assert.JSONEq(t, moments[step], string(query[json.RawMessage](b, "seek", step)))
		}
	}
}
