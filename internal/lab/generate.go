package lab

import (
	"io"

	"github.com/spf13/pflag"

	"pl0i/internal/lab/class"
	"pl0i/internal/lab/generate"
	"pl0i/internal/lab/grammar"
)

func defineGenerate(flags *pflag.FlagSet) func(*Call) error {
	return withRegex(flags, func(c *Call, g *grammar.Grammar) error {
		t, err := class.Class{K: 1}.Table(c.Context, g)
		if err != nil {
			return err
		}
		if !t.OK() {
			return notInClass(t.Class)
		}
		program, err := generate.Parser(t.LL)
		if err == nil {
			_, err = io.WriteString(c.Output, c.notesAsComments("//")+program)
		}
		return err
	})
}
