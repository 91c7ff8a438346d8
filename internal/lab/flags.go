package lab

import (
	"fmt"
	"strconv"

	"github.com/spf13/pflag"

	"pl0i/internal/lab/grammar"
	"pl0i/internal/lab/sets"
	"pl0i/internal/lab/transform"
	"pl0i/internal/text/source"
)

// An inputFlag is --input. Its text is nil if the flag was left out, which the empty word is not.
type inputFlag struct{ text *source.Text }

func addInputFlag(flags *pflag.FlagSet, usage string) *inputFlag {
	input := &inputFlag{}
	flags.Func("input", usage, func(value string) error {
		input.text = &source.Text{Name: "<input>", FirstLine: 1, Content: value}
		return nil
	})
	return input
}

func addJSONFlag(flags *pflag.FlagSet) *bool {
	return flags.Bool("json", false, "print one JSON object instead of tables")
}

func errTwoForms() error { return usageErrorf("choose one form of output") }

func addLookaheadFlag(flags *pflag.FlagSet) *int {
	k := 1
	flags.FuncP("lookahead", "k", "look `K` symbols ahead (default 1)", func(value string) (err error) {
		if k, err = strconv.Atoi(value); err != nil || k < 1 || k > sets.MaxK {
			return fmt.Errorf("write a whole number from 1 to %d", sets.MaxK)
		}
		return nil
	})
	return &k
}

// AddNotationFlags declares the flags that say how a grammar is written.
func AddNotationFlags(flags *pflag.FlagSet, notation *grammar.Options) {
	flags.BoolVar(&notation.EBNF, "ebnf", false, "read { } as repetition, [ ] as option, ( ) as group")
	flags.BoolVar(&notation.Compact, "compact", false, "read S->aSb as S -> a S b")
}

// TakesPhrase reports whether a flag's value is often several words.
func TakesPhrase(flag string) bool {
	return flag == "--input" || flag == "--"+string(transform.Substitute) || flag == "--"+string(transform.Absorb)
}
