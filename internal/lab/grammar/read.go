package grammar

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"pl0i/internal/text/diag"
	"pl0i/internal/text/source"
)

const (
	// MaxRules is the most alternatives that a grammar may have.
	MaxRules = 10_000
	// MaxLength is the most symbols that its right sides may hold together.
	MaxLength = 40_000
	// maxText bounds the work done before the other limits can be checked.
	maxText = 4 << 20
	// maxTokens is more than a grammar within the limits has, with its arrows, bars and brackets.
	maxTokens = 150_000
)

// Options choose the notation, where its shape does not.
type Options struct {
	// EBNF makes brackets repeat, option and group. A rule may then go on in an indented line.
	EBNF bool
	// Wrapped is for rules inside another notation: they may go on in an indented line, and nothing is guessed.
	Wrapped bool
	// Compact needs no blanks: each character is a symbol, but for a left side's name and "id".
	Compact bool
}

// A Notation is the family of notations that a grammar was read in.
type Notation uint8

// The notations.
const (
	Rules Notation = iota // with arrows, as books have them
	Yacc
	ANTLR
	Regex
)

// Read reads the grammar in text. Its error is a diag.List. A notation that
// adds to this one can blank out its additions, and find its way by the spans.
func Read(text *source.Text, options Options) (*Grammar, error) {
	if len(text.Content) > maxText {
		return nil, syntaxError(text, source.Span{}, "the grammar is larger than the limit of 4 MiB").Err()
	}
	if options.Wrapped {
		return newReader(text, options).grammar()
	}
	var toolErr error
	switch ending := strings.ToLower(filepath.Ext(text.Name)); {
	case yaccSection().MatchString(text.Content):
		return readYacc(text)
	case antlrHeading().MatchString(text.Content):
		return readANTLR(text)
	case ending == ".y" || ending == ".yy" || ending == ".g4":
		read := readYacc
		if ending == ".g4" {
			read = readANTLR
		}
		var g *Grammar
		if g, toolErr = read(text); toolErr == nil {
			return g, nil
		}
	}
	g, err := readRules(text, options)
	if err != nil && toolErr != nil {
		return nil, toolErr
	}
	return g, err
}

// A reader reads the notations that put each rule on a line of its own.
type reader struct {
	dialect
	text         *source.Text
	faults       diag.List
	lines        [][]token // each a left side, its arrow and all that follows
	comments     []token   // that stand after a part of a rule
	declarations [][]token
	tokens       int // that were scanned
	guesses      []string
	guessed      []string // their formats

	quoting        bool // the file puts its terminals in quotes, so a bare sign is notation
	quotesBrackets bool
	ranged         bool // some dots were read as a range
}

// newReader scans twice, since the names of the nonterminals say where text is cut.
func newReader(text *source.Text, options Options) *reader {
	ahead := &reader{dialect: newDialect(text, Options{EBNF: options.EBNF, Wrapped: options.Wrapped}), text: text}
	if ahead.gather(); ahead.tokens > maxTokens {
		return ahead
	}
	r := &reader{dialect: newDialect(text, options), text: text}
	for _, tokens := range ahead.lines {
		r.lefts[tokens[0].text] = true
		r.phrases = r.phrases || options.EBNF && strings.Contains(tokens[0].text, "_") && strings.Contains(text.Slice(tokens[0].span), " ")
	}
	r.gather()
	clear(r.lefts)
	for _, tokens := range r.lines {
		r.lefts[tokens[0].text] = true
	}
	r.judgeQuoting()
	return r
}

const (
	ruleHint  = "a rule looks like A -> a A | ε"
	wirthHint = `Wirth's notation, with "=" and brackets, needs --ebnf`
)

func syntaxError(text *source.Text, span source.Span, format string, args ...any) *diag.Diagnostic {
	return diag.Errorf(diag.Syntax, text, span, format, args...)
}

func (r *reader) errorAt(span source.Span, format string, args ...any) *diag.Diagnostic {
	return syntaxError(r.text, span, format, args...)
}

// guess notes a reading that may not be what was meant, once for each format.
func (r *reader) guess(format string, args ...any) {
	if !slices.Contains(r.guessed, format) {
		r.guessed, r.guesses = append(r.guessed, format), append(r.guesses, fmt.Sprintf(format, args...))
	}
}

func (r *reader) grammar() (*Grammar, error) {
	if r.tokens > maxTokens {
		return nil, r.errorAt(source.Span{}, "the grammar passes the limit of 10,000 rules or 40,000 symbols").Err()
	}
	r.dropEnders()
	start := ""
	if !r.Wrapped {
		r.dropCommas()
		r.separate()
		start = r.dropRuleZero()
	}
	r.doubtComments()
	patterns := r.takePatterns()
	var definitions []Definition
	for _, tokens := range r.lines {
		d := &rightSide{reader: r, tokens: tokens[2:]}
		right, fault := d.alternatives(tokens[1], 0)
		if fault == nil && len(d.tokens) > 0 {
			fault = r.errorAt(d.tokens[0].span, "%q closes nothing", d.tokens[0].text).WithHint(bracketHint)
		}
		if definitions = append(definitions, Definition{Mention{Name{Nonterminal, tokens[0].text}, tokens[0].span}, right}); fault != nil {
			r.faults = append(r.faults, fault)
		}
	}
	levels, start := r.declare(start)
	if len(r.faults) > 0 {
		if r.faults.Sort(); r.faults[0].Code == diag.OtherNotation {
			return nil, r.faults[:1] // the flag is the one mistake
		}
		return nil, r.faults
	}
	if len(definitions) == 0 && len(patterns) > 0 {
		definitions = []Definition{anyToken(patterns)}
	}
	g, err := FromDefinitions(r.text, definitions)
	if err != nil {
		return nil, err
	}
	g.Patterns, g.guesses, g.options, g.quoting, g.ranged = patterns, r.guesses, r.Options, r.quoting, r.ranged
	g.setStart(start)
	g.setPriorities(levels)
	return g, nil
}

// takePatterns takes out the rules such as n -> /[0-9]+/, whose left sides are terminals.
func (r *reader) takePatterns() (patterns []Pattern) {
	count := map[string]int{}
	for _, tokens := range r.lines {
		count[tokens[0].text]++
	}
	r.lines = slices.DeleteFunc(r.lines, func(tokens []token) bool {
		if len(tokens) != 3 || tokens[2].kind != pattern || count[tokens[0].text] > 1 {
			return false
		}
		p, fault := NewPattern(tokens[0].text, r.text, source.Span{Start: tokens[2].span.Start + 1, End: tokens[2].span.End - 1})
		if patterns = append(patterns, p); fault != nil {
			r.faults = append(r.faults, fault)
		}
		delete(r.lefts, tokens[0].text)
		return true
	})
	return patterns
}

// anyToken is the one rule of a file that defines only terminals.
func anyToken(patterns []Pattern) Definition {
	d := Definition{Mention{Name: Name{Nonterminal, "<token>"}}, &Expr{Op: Choice}}
	for _, p := range patterns {
		d.Right.Parts = append(d.Right.Parts, NewExpr(Sequence, p.Expr.Span, NewLeaf(Terminal, p.Name, p.Expr.Span)))
	}
	return d
}

// declare reads the lines that yacc has lent: "%start", and the priorities.
func (r *reader) declare(start string) (levels []level, _ string) {
	for _, tokens := range r.declarations {
		var names []string
		for _, t := range tokens[1:] {
			names = append(names, t.text)
		}
		switch word := tokens[0].text; {
		case isAssociativity(word):
			levels = append(levels, level{Associativity(word), names})
		case word == "%start" && (len(names) != 1 || !r.lefts[names[0]]):
			r.faults = append(r.faults, r.errorAt(tokens[0].span, `"%%start" takes one nonterminal that has a rule`))
		case word == "%start":
			start = names[0]
		}
	}
	return levels, start
}

// StartsRule reports whether line starts a rule or goes on with one.
func StartsRule(line string, options Options) bool {
	s := newScanner(line, Options{EBNF: options.EBNF})
	_ = s.scan() // what comes before a fault decides
	return len(s.tokens) > 0 && (s.tokens[0].kind == bar || isDeclaration(s.tokens)) || slices.ContainsFunc(s.tokens[:min(2, len(s.tokens))], isArrow)
}

// Symbols reads a string of the grammar's symbols, with blanks between them or without.
func (g *Grammar) Symbols(text string) ([]Symbol, error) {
	var symbols []Symbol
	for rest := strings.TrimSpace(text); rest != ""; rest = strings.TrimSpace(rest) {
		symbol, length := g.symbolAt(rest)
		if length == 0 {
			return nil, fmt.Errorf("%s is not a symbol of the grammar", source.Quote(strings.Fields(rest)[0]))
		}
		if rest = rest[length:]; symbol != End {
			symbols = append(symbols, symbol)
		}
	}
	return symbols, nil
}

// symbolAt takes the longest symbol that text starts with. It gives End for the empty word.
func (g *Grammar) symbolAt(text string) (Symbol, int) {
	const longest = 200
	inside, length := Unquote(text)
	if s, ok := g.symbols[Name{Terminal, inside}]; ok && length > 0 {
		return s, length
	}
	for n := min(len(text), longest); n > 0; n-- {
		for _, kind := range [...]Kind{Nonterminal, Terminal} {
			if s, ok := g.symbols[Name{kind, plainPrimes(text[:n])}]; ok {
				return s, n
			}
		}
		if IsEmptyWord(text[:n]) {
			return End, n
		}
	}
	return End, 0
}
