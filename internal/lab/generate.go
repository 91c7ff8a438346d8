package lab

import (
	"errors"
	"io"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"pl0i/internal/lab/attribute"
	"pl0i/internal/lab/automaton"
	"pl0i/internal/lab/class"
	"pl0i/internal/lab/generate"
	"pl0i/internal/lab/grammar"
	"pl0i/internal/lab/lr"
)

type generatedJSON struct {
	Program string `json:"program"`
}

func defineGenerate(flags *pflag.FlagSet) func(*Call) error {
	methods := []string{"descent", "ll", "lr", "scanner", "scanner-states", "scanner-direct"}
	method := methods[0]
	flags.Func("method", "write it as `M`: descent (default), "+strings.Join(methods[1:], ", "), func(name string) error {
		if method = name; !slices.Contains(methods, name) {
			return errors.New("the methods are " + strings.Join(methods, ", "))
		}
		return nil
	})
	k, asJSON := addLookaheadFlag(flags), addJSONFlag(flags)
	return withRegex(flags, func(c *Call, g *grammar.Grammar) error {
		write := writeParser
		if strings.HasPrefix(method, "scanner") {
			write = writeScanner
		}
		program, err := write(c, g, method, *k)
		switch {
		case err != nil:
			return err
		case *asJSON:
			return c.writeJSON(generatedJSON{program})
		}
		_, err = io.WriteString(c.Output, c.notesAsComments("//")+program)
		return err
	})
}

func writeParser(c *Call, g *grammar.Grammar, method string, k int) (string, error) {
	switch attributed := c.File != nil && attribute.Is(c.File); {
	case attributed && method == "descent":
		return writeTranslator(c, k)
	case attributed:
		c.notes = append(c.notes, "The actions are left out. Only the method descent keeps them.")
	case len(g.Patterns) > 0:
		c.notes = append(c.notes, "The parser takes the names of the terminals, and not the texts of their regular expressions.")
	}
	wanted := class.Class{K: k}
	if method == "lr" {
		wanted.Method = lr.Strong
	}
	switch t, err := wanted.Table(c.Context, g); {
	case err != nil:
		return "", err
	case !t.OK():
		return "", notInClass(wanted)
	case method == "descent":
		return generate.Descent(t)
	default:
		return generate.TableDriven(t)
	}
}

func writeTranslator(c *Call, k int) (string, error) {
	language, err := attribute.Load(c.Context, c.File, attribute.Options{Input: c.Input, Output: c.Output, MaxMemory: c.MaxMemory, Compact: c.Notation.Compact})
	if err != nil {
		return "", err
	}
	outline, err := language.Outline(c.Context, k)
	if err != nil {
		return "", err
	}
	return generate.Translator(outline)
}

func writeScanner(c *Call, g *grammar.Grammar, method string, k int) (string, error) {
	if k > 1 {
		return "", usageErrorf("-k does not go with a scanner")
	}
	a, err := buildAutomata(c, g, stages{spelled: true, dfa: true, matrix: true})
	if err != nil {
		return "", err
	}
	return map[string]func(*automaton.Matrix) string{
		"scanner": generate.MatrixScanner, "scanner-states": generate.StateScanner, "scanner-direct": generate.DirectScanner,
	}[method](a.matrix), nil
}
