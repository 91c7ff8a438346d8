package meta

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"unicode"

	"pl0i/internal/ast"
	"pl0i/internal/text/diag"
	"pl0i/internal/text/source"
	"pl0i/internal/text/style"
	"pl0i/internal/typed"
	"pl0i/lexer"
	"pl0i/parser"
)

// A call is one use of a command. Its line stays in the reader while the
// command runs, since an entry that starts in it may go on over more lines.
type call struct {
	*Shell
	ctx     context.Context
	command command
	reader  Reader
	text    *source.Text // the command's line
	name    source.Span
	rest    source.Span // the arguments that have not been taken
	flags   []string
	taken   bool // the line has left the reader
}

// withCall finds the command in line and takes its flags, and then hands it to do.
func (s *Shell) withCall(ctx context.Context, r Reader, line string, do func(*call) error) error {
	c := &call{Shell: s, ctx: ctx, reader: r, text: r.Line(line)}
	defer c.takeLine()
	start := len(line) - len(strings.TrimLeftFunc(line, unicode.IsSpace))
	body := strings.TrimLeft(line[start:], ":/.")
	name := body[:len(body)-len(strings.TrimLeftFunc(body, func(r rune) bool { return unicode.IsLetter(r) || r == '?' }))]
	c.name = source.Span{Start: start, End: len(line) - len(body) + len(name)}
	c.rest = source.Span{Start: c.name.End, End: len(strings.TrimRightFunc(line, unicode.IsSpace))}
	if after := c.arguments(); after == ";" || after == "()" {
		c.rest.Start = c.rest.End
	}
	c.skip(0)

	var found bool
	if c.command, found = findCommand(strings.NewReplacer("?", "help", "exit", "quit").Replace(strings.ToLower(name))); !found {
		d := c.errorAt(c.name, "there is no command %s", source.Quote(":"+name))
		if d.Suggest(":"+name, commandNames).Meant == "" {
			return d.WithHint(`":help" lists the commands`).Err()
		}
		d.Fix = []diag.Edit{{Span: c.name, Text: d.Meant}}
		return d.Err()
	}
	if s.NoCommands {
		return c.errorAt(c.name, "metacommands are turned off").WithHint("--no-metacommands does that").Err()
	}
	if asked := c.arguments(); (asked == "--help" || asked == "-h" && c.Session.Lookup("h") == nil) && c.command.name != "grammar" {
		c.rest = c.name
		c.command, _ = findCommand("help")
	}
	if err := c.takeFlags(); err != nil {
		return err
	}
	if c.command.takes != anEntry {
		c.takeLine()
	}
	if c.command.takes == nothing || c.command.takes == aName || c.command.takes == aWord {
		c.dropEnding()
	}
	if c.command.takes == nothing && c.arguments() != "" {
		return c.errorAt(c.rest, "%q takes nothing after it", ":"+c.command.name).Err()
	}
	return do(c)
}

// dropEnding drops what may end any line of PL/0: comments and a semicolon.
func (c *call) dropEnding() {
	end := 0
	for token := range lexer.Tokens(c.arguments()) {
		if token.Kind != lexer.Comment && token.Kind != lexer.Semicolon {
			end = token.Span.End
		}
	}
	c.rest.End = c.rest.Start + end
}

// takeLine moves the reader past the command's line, if no entry has.
func (c *call) takeLine() {
	if !c.taken {
		c.taken = true
		_, _ = c.reader.Lines.Next(c.ctx) // it has been peeked at, so this cannot fail
	}
}

func (c *call) arguments() string { return c.text.Slice(c.rest) }

// skip drops n bytes of the arguments, and the blanks after them.
func (c *call) skip(n int) {
	c.rest.Start = c.rest.End - len(strings.TrimLeftFunc(c.arguments()[n:], unicode.IsSpace))
}

// peekWord returns the first of the arguments, up to a blank.
func (c *call) peekWord() (string, source.Span) {
	word := c.arguments()
	if end := strings.IndexFunc(word, unicode.IsSpace); end >= 0 {
		word = word[:end]
	}
	return word, source.Span{Start: c.rest.Start, End: c.rest.Start + len(word)}
}

func (c *call) word() (string, source.Span) {
	word, span := c.peekWord()
	c.skip(len(word))
	return word, span
}

// takeFlags takes the flags before the other arguments, and those after a file's name.
func (c *call) takeFlags() error {
	for {
		word, span := c.peekWord()
		flag, value, _ := strings.Cut(word, "=")
		last := c.arguments()[strings.LastIndexByte(c.arguments(), ' ')+1:]
		switch {
		case slices.Contains(c.command.options, word) && strings.HasPrefix(word, "--"):
			c.word()
		case slices.Contains(c.command.options, flag) && strings.HasPrefix(flag, "--") && slices.Contains(c.command.options, value):
			word = flag
			c.skip(len(flag + "=")) // the value is the next word, as if after a blank
		case flag == "--at" && slices.Contains(c.command.options, flag):
			word = flag
			c.skip(len(flag + "="))
		case c.command.takes == aFile && strings.HasPrefix(last, "--") && slices.Contains(c.command.options, last):
			word, c.rest.End = last, c.rest.Start+len(strings.TrimSpace(strings.TrimSuffix(c.arguments(), last)))
		case c.looksLikeOption(word):
			return c.unknownOption(word, span)
		case c.command.takes == anEntry && last != word && strings.HasPrefix(last, "--") && c.looksLikeOption(last) && !slices.Contains(c.command.options, last):
			return c.unknownOption(last, source.Span{Start: c.rest.End - len(last), End: c.rest.End})
		default:
			return nil
		}
		c.flags = append(c.flags, word)
	}
}

// looksLikeOption tells "--steps" and "-dot" from code such as "--x" and "-count".
func (c *call) looksLikeOption(word string) bool {
	name, _, _ := strings.Cut(strings.TrimLeft(word, "-"), "=")
	if len(name) < 2 || word[0] != '-' || strings.ContainsFunc(name, func(r rune) bool { return r != '-' && !unicode.IsLetter(r) }) {
		return false
	}
	if c.command.takes == anEntry && c.Session.Lookup(name) != nil {
		return false
	}
	return word[1] == '-' || slices.Contains(c.command.options, "--"+name) && !c.command.isView
}

func (c *call) unknownOption(word string, span source.Span) error {
	d := c.errorAt(span, "there is no option %s", source.Quote(word))
	if d.Suggest(word, slices.Values(c.command.options)).Meant == "" {
		d.Hint = "it is " + c.command.synopsis()
	}
	return d.Err()
}

func (c *call) has(flag string) bool { return slices.Contains(c.flags, flag) }

func (c *call) errorAt(span source.Span, format string, args ...any) *diag.Diagnostic {
	return diag.Errorf(diag.Command, c.text, span, format, args...)
}

func (c *call) usageError(span source.Span, format string, args ...any) error {
	return c.errorAt(span, format, args...).WithHint(strings.TrimSpace("it is :" + c.command.name + " " + c.command.usage)).Err()
}

// entry takes the entry that the arguments start, or the last one if there are none.
func (c *call) entry() (*ast.Entry, error) {
	options, reader := c.Session.ParserOptions(), c.reader
	options.Start, options.Steps, options.Section = c.rest.Start, true, lexer.NoWord
	switch last := c.last; {
	case c.namesFile():
		return c.fileEntry()
	case c.arguments() != "":
		c.taken = true
	case last == nil:
		return nil, c.usageError(c.name, "there is no last entry to take")
	case last.Program || last.Continues != lexer.NoWord:
		c.takeLine()
		return last, nil
	default:
		c.takeLine()
		options.Start, reader = last.Span.Start, Reader{Lines: last.Source.Lines(), Entry: parser.Entry}
	}
	ctx, stop := c.Limits().Start(c.ctx)
	defer stop()
	entry, err := c.Limits().Parse(ctx, reader, options)
	if err == nil {
		c.remember(c.ctx, entry)
	}
	return entry, err
}

// namesFile reports whether the arguments are a file's name, such as primes.pl0, and no field of a record.
func (c *call) namesFile() bool {
	path, err := c.path()
	extension := strings.ToLower(filepath.Ext(path))
	if first, _, _ := strings.Cut(path, "."); err != nil || len(extension) < 2 || c.Session.Lookup(first) != nil {
		return false
	}
	if extension == ".pl0" || extension == ".pcode" {
		return true
	}
	info, err := os.Stat(path)
	return err == nil && info.Mode().IsRegular() && path == expandHome(strings.TrimSuffix(c.arguments(), ";"))
}

// file reads the file that the arguments name.
func (c *call) file() (*source.Text, error) {
	c.takeLine()
	path, _ := c.path()
	text, err := c.read(c.ctx, path)
	if err != nil {
		return nil, c.errorAt(c.rest, "%v", err).Err()
	}
	return text, nil
}

// fileEntry takes a file as one entry. A script can be that if it lacks only a program's dot.
func (c *call) fileEntry() (*ast.Entry, error) {
	text, err := c.file()
	if err != nil {
		return nil, err
	}
	if parser.IsProgram(text) {
		return parser.Program(text), nil
	}
	if entry := parser.Program(&source.Text{Name: text.Name, FirstLine: 1, Content: text.Content + "."}); len(entry.Errors) == 0 {
		return entry, nil
	}
	return nil, c.errorAt(c.rest, "%s holds several entries, and %q takes one", text.Name, ":"+c.command.name).
		WithHint(`":load" runs it; outside the conversation, "pl0i show" and "pl0i debug" take it whole`).Err()
}

// symbols takes all the arguments as names of globals. A name means all its overloads.
func (c *call) symbols() ([]*typed.Symbol, error) {
	var symbols []*typed.Symbol
	for c.arguments() != "" {
		word, span := c.word()
		names := strings.FieldsFunc(word, func(r rune) bool { return r == ',' || r == ';' })
		if operator, end := c.operatorAt(span.Start); operator != "" {
			names, span.End = []string{operator}, end
			c.skip(max(0, end-c.rest.Start))
		}
		for _, name := range names {
			found := c.Session.LookupAll(name)
			if len(found) == 0 {
				return nil, c.undeclared(name, span)
			}
			symbols = append(symbols, found...)
		}
	}
	return symbols, nil
}

// operatorAt returns the name of the operator that is written at offset, as in "operator #", and where it ends.
func (c *call) operatorAt(offset int) (name string, end int) {
	tokens := slices.Collect(lexer.Tokens(c.text.Content[offset:c.rest.End]))
	if len(tokens) < 2 || tokens[0].Soft != lexer.Operator {
		return "", 0
	}
	op := ast.Infix(tokens[1])
	if tokens[1].Kind == lexer.Becomes {
		op = ast.Convert
	}
	if op == ast.NoOp {
		return "", 0
	}
	return "operator " + op.String(), offset + tokens[1].Span.End
}

func (c *call) undeclared(name string, span source.Span) error {
	return c.errorAt(span, "%s is not declared", source.Quote(name)).Suggest(name, slices.Values(c.globalNames())).Err()
}

// path takes all the arguments as a file's name, which may be in quotes.
func (c *call) path() (string, error) {
	path := strings.TrimSpace(strings.TrimSuffix(c.arguments(), ";"))
	if n := len(path); n >= 2 && path[0] == path[n-1] && (path[0] == '"' || path[0] == '\'') {
		path = path[1 : n-1]
	}
	if path == "" {
		return "", c.usageError(c.name, "a file's name is missing")
	}
	return expandHome(path), nil
}

func expandHome(path string) string {
	if rest, ok := strings.CutPrefix(path, "~/"); ok {
		if home, err := os.UserHomeDir(); err == nil {
			return filepath.Join(home, rest)
		}
	}
	return path
}

func (c *call) println(text string) error {
	_, err := fmt.Fprintln(c.Output, text)
	return err
}

// confirm tells a person, and no script, that something has been done.
func (c *call) confirm(format string, args ...any) error {
	if !c.Interactive || len(c.loading) > 0 {
		return nil
	}
	return c.println(c.Sheet.Paint(style.Faint, source.Escape(fmt.Sprintf(format, args...))))
}
