package eval_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"pl0i/internal/testing/clitest"
)

func TestMain(m *testing.M) { clitest.Main(m) }

// interview asks a session for all that it holds, and for what its names do.
func (d *dialogue) interview() string {
	questions := "! '~~~'\n:vars\n"
	for _, name := range d.names {
		questions += strings.ReplaceAll(":vars N\n! N;\ncall N;\n! N(1);\nbegin write(1); write(2) end\n", "N", name)
	}
	return questions + ":vars\n"
}

func TestSavedSessionsLoadToTheSameState(t *testing.T) {
	sandbox := clitest.New(t)
	converse := func(input string) clitest.Result { return sandbox.Run(input, "--max-memory", "1MiB") }
	for seed := range uint64(sessions / 2) {
		d, story := newDialogue(seed), ""
		for i := range 60 {
			line := d.line()
			switch file := fmt.Sprint(i, ".pl0"); d.IntN(20) {
			case 0:
				line = ":undo"
			case 1:
				line = d.fill("var $n\n$n, $n;", "const $n = 1;\n$n = 2", ":trace $s", ":time $v", "procedure $n; $s\n:vars", "if 1 = 0 then $s\nelse $s")
			case 2, 3:
				content := d.fill("var $m; procedure $n; call $n; procedure $n; $s; $m := 3.", d.line()+"\n"+d.line()+"\n"+d.line())
				sandbox.Write(file, content)
				line = "{ " + file + " }\n:load " + file
			}
			story += line + "\n"
		}
		_, want, found := strings.Cut(converse(story+":save entries\n:save --state state\n"+d.interview()).Out, "~~~")
		require.True(t, found, story)
		for _, file := range []string{"entries", "state"} {
			result := converse(":load " + file + "\n" + d.interview())
			if _, got, _ := strings.Cut(result.Out, "~~~"); got != want {
				require.Equal(t, want, got, "seed %d, %s:\n%s\n%.600s", seed, file, sandbox.Shell("", "cat "+file).Out, result.Err)
			}
		}
	}
}
