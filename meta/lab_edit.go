package meta

import (
	"errors"
	"fmt"
	"io/fs"
	"strings"

	"github.com/spf13/pflag"

	"pl0i/history"
	"pl0i/internal/lab"
	"pl0i/internal/lab/grammar"
	"pl0i/internal/text/source"
)

// shellWords splits the arguments at blanks. A word may be in quotes, and a
// value like that of --input needs none: it runs to the next flag.
func (c *call) shellWords() (words []string, err error) {
	for c.arguments() != "" {
		word, span := c.peekWord()
		inside, length := grammar.Unquote(c.arguments())
		switch phrase := len(words) > 0 && lab.TakesPhrase(words[len(words)-1]); {
		case length > 0 && (!phrase || endsValue(c.arguments()[length:])):
			c.skip(length)
			word = inside
		case phrase:
			for span.End = span.Start; !endsValue(c.arguments()); {
				_, last := c.word()
				span = span.To(last)
			}
			word = c.text.Slice(span)
		case strings.HasPrefix(word, "--") && strings.Contains(word, `="`), strings.Contains(word, "=") && lab.TakesPhrase(strings.Split(word, "=")[0]):
			word, _, _ = strings.Cut(word, "=")
			c.skip(len(word + "="))
		case word[0] == '"' || word[0] == '\'':
			return nil, c.errorAt(span, "this quote is never closed").Err()
		default:
			c.word()
		}
		words = append(words, word)
	}
	if len(words) > 0 && lab.TakesPhrase(words[len(words)-1]) {
		words = append(words, "")
	}
	return words, nil
}

// endsValue reports whether rest is empty or starts with a flag.
func endsValue(rest string) bool {
	rest = strings.TrimSpace(rest)
	long := len(rest) > len("--x") && strings.HasPrefix(rest, "--") && 'a' <= rest[2] && rest[2] <= 'z'
	return rest == "" || long || strings.HasPrefix(rest, "-k")
}

// fileAmong takes the words that are not flags as a file's name.
func fileAmong(words []string, flags *pflag.FlagSet) (string, error) {
	if err := flags.Parse(words); err != nil {
		return "", err
	}
	if flags.NArg() == 0 {
		return "", errors.New("a file's name is missing")
	}
	return strings.Join(flags.Args(), " "), nil
}

func loadGrammar(c *call, work *lab.Call, words []string) error {
	flags := newFlagSet()
	lab.AddNotationFlags(flags, &work.Notation)
	path, err := fileAmong(words, flags)
	if err != nil {
		return err
	}
	if err := work.Open([]string{path}, c.read); err != nil {
		return err
	}
	if err := c.grammar.Load(work); err != nil {
		return err
	}
	return c.confirmGrammar(work)
}

func saveGrammar(c *call, work *lab.Call, words []string) error {
	flags := newFlagSet()
	force := flags.Bool("force", false, "")
	path, err := fileAmong(words, flags)
	if err != nil {
		return err
	}
	if err := c.grammar.Supply(work); err != nil {
		return err
	}
	if content := strings.TrimRight(work.File.Content, "\n") + "\n"; c.WriteFile != nil {
		err = c.WriteFile(path, content)
	} else {
		err = history.SaveText(expandHome(path), *force, content)
	}
	if errors.Is(err, fs.ErrExist) {
		return fmt.Errorf("%s exists; add --force to overwrite it", path)
	}
	if err != nil {
		return fmt.Errorf("cannot save to %s: %w", path, source.Reason(err))
	}
	return c.confirm("saved the grammar to %s", path)
}

func dropRules(c *call, work *lab.Call, words []string) error {
	if len(words) == 0 {
		return errors.New("name a rule by its number, or all the rules of a nonterminal by its name")
	}
	if err := c.grammar.Drop(words); err != nil {
		return err
	}
	return c.confirmGrammar(work)
}

// confirmGrammar tells a person what the current grammar has become.
func (c *call) confirmGrammar(work *lab.Call) error {
	if c.grammar.Supply(work) != nil {
		return c.confirm("there is now no grammar")
	}
	if owner, owned := lab.Owner(work.File); owned {
		return c.confirm("loaded %s, for %q", work.File.Name, ":grammar "+owner.Name)
	}
	g, err := work.Grammar()
	if err != nil {
		return err
	}
	return c.confirm("%s", g.Summary())
}
