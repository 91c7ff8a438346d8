package verify

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"pl0i/internal/text/source"
	"pl0i/internal/typed"
	"pl0i/internal/verify/listing"
	"pl0i/internal/verify/program"
	"pl0i/lexer"
)

// A Dialect is how a compiler spells PL/0: a value for each of the keys. One that is missing is Wirth's.
type Dialect map[string]string

// The keys of a dialect.
const (
	outputKey    = "output"
	inputKey     = "input"
	equalKey     = "equal"
	notEqualKey  = "not-equal"
	varKey       = "var"
	constKey     = "const"
	procedureKey = "procedure"
	lastKey      = "last-procedure"
	callKey      = "call"
	headerKey    = "header"
	dotKey       = "dot"
	capitalsKey  = "capitals"
	listingKey   = "listing"
	addressesKey = "addresses"
	variablesKey = "variables"
)

const none = "none"

// A spelling is a key, and the values that are tried for it. The first is Wirth's.
type spelling struct {
	key     string
	choices []string
	hole    string // the word that stands for a name, if the user may give any pattern
}

var spellings = []spelling{
	{outputKey, []string{"! x", "write x", "write(x)", "out x", "print x", "print(x)", "writeln(x)", "output x", none}, "x"},
	{inputKey, []string{"? x", "read x", "read(x)", "in x", "input x", "readln(x)", none}, "x"},
	{equalKey, []string{"=", "=="}, ""},
	{notEqualKey, []string{"#", "<>", "!="}, ""},
	{varKey, []string{"var", "int"}, ""},
	{constKey, []string{"=", ":="}, ""},
	{procedureKey, []string{"procedure p", "procedure p()"}, "p"},
	{lastKey, []string{"end;", "end"}, ""},
	{callKey, []string{"call p", "p()", "call p()", "p"}, "p"},
	{headerKey, []string{none, "program t;"}, ""},
	{dotKey, []string{".", none}, ""},
	{capitalsKey, []string{none, "all", "keywords"}, ""},
}

func spellingOf(key string) spelling {
	return spellings[slices.IndexFunc(spellings, func(s spelling) bool { return s.key == key })]
}

func (d Dialect) get(key string) string {
	if value, given := d[key]; given {
		return value
	}
	return spellingOf(key).choices[0]
}

// Set takes a line such as "output=write(x)".
func (d Dialect) Set(line string) error {
	key, value, _ := strings.Cut(line, "=")
	key, value = strings.ToLower(strings.TrimSpace(key)), strings.TrimSpace(value)
	var keys []string
	for _, s := range spellings {
		keys = append(keys, s.key)
	}
	switch keys = append(keys, listingKey, addressesKey, variablesKey); {
	case !slices.Contains(keys, key) || value == "":
		return fmt.Errorf("write KEY=VALUE, where the keys are %s", strings.Join(keys, ", "))
	case key == listingKey && value != "names" && value != "numbers":
		return fmt.Errorf("%s is names or numbers", key)
	case key == variablesKey && !slices.Contains([]string{"0", "1", "2", "3"}, value):
		return fmt.Errorf("%s is the address of a block's first variable, from 0 to 3", key)
	case key == addressesKey:
		if _, err := listing.AddressesFrom(value); err != nil {
			return err
		}
	case key == listingKey || key == variablesKey:
	case key == capitalsKey || key == lastKey:
		if choices := spellingOf(key).choices; !slices.Contains(choices, value) {
			return fmt.Errorf("%s is one of: %s", key, strings.Join(choices, ", "))
		}
	case spellingOf(key).hole != "" && !slices.Contains(spellingOf(key).choices, value) && !slices.Contains(program.Words(value), spellingOf(key).hole):
		return fmt.Errorf("%s needs the name %s in it, as in %s", key, spellingOf(key).hole, source.Quote(spellingOf(key).choices[1]))
	}
	d[key] = value
	return nil
}

// addresses returns how the listings count: as d says, or else as they seem to.
func (d Dialect) addresses(codes listing.Codes, listings ...listing.Listing) listing.Addresses {
	addresses, err := listing.AddressesFrom(d[addressesKey])
	if err != nil {
		addresses = listing.GuessAddresses(codes, listings...)
	}
	if first, err := strconv.ParseInt(d[variablesKey], 10, 64); err == nil {
		addresses.Links = typed.LinkCells - first
	}
	return addresses
}

// fill returns the pattern of key, with text in the place of its name.
func (d Dialect) fill(key, text string) string {
	pattern := d.get(key)
	for _, token := range program.Tokens(pattern) {
		if token.Text == spellingOf(key).hole {
			return d.keywords(pattern[:token.Span.Start]) + text + d.keywords(pattern[token.Span.End:])
		}
	}
	return pattern
}

func (d Dialect) keywords(text string) string {
	if d.get(capitalsKey) != none {
		return strings.ToUpper(text)
	}
	return text
}

// silenced returns text for a dialect with no output. There a variable is shown by
// storing it again or, in a lecturer's program, where it may be any expression, not at all.
func silenced(text string, own bool) string {
	var out strings.Builder
	tokens, done := program.Tokens(text), 0
	for i, token := range tokens {
		length := slices.IndexFunc(tokens[i:], endsStatement)
		if token.Kind != lexer.Bang || length < 2 || token.Span.Start < done {
			continue
		}
		out.WriteString(text[done:token.Span.Start])
		if done = tokens[i+length-1].Span.End; !own {
			out.WriteString(tokens[i+1].Text + " := " + tokens[i+1].Text)
		}
	}
	return out.String() + text[done:]
}

func endsStatement(token lexer.Token) bool {
	return token.Kind == lexer.Semicolon || token.Kind == lexer.Dot || slices.Contains([]lexer.Word{lexer.End, lexer.Else, lexer.Until, lexer.Fi}, token.Word)
}

// spell returns text, which is Wirth's with "!" and "?", in the dialect. It
// goes by tokens and keeps the lines, so it also takes a wrong program.
func (d Dialect) spell(text string) string {
	s := speller{Dialect: d, text: text, tokens: program.Tokens(text)}
	if header := d.get(headerKey); header != none && !strings.HasPrefix(strings.ToLower(text), "program") {
		s.out.WriteString(d.keywords(strings.TrimSuffix(header, " t;")) + header[len(strings.TrimSuffix(header, " t;")):] + " ")
	}
	for s.next < len(s.tokens) {
		token := s.tokens[s.next]
		s.out.WriteString(text[s.done:token.Span.Start])
		s.next, s.done = s.next+1, token.Span.End
		s.out.WriteString(s.token(token))
	}
	spelt := strings.TrimRight(s.out.String()+text[s.done:], "\n") + "\n"
	if d.get(capitalsKey) == "all" {
		return strings.ToUpper(spelt)
	}
	return spelt
}

type speller struct {
	Dialect
	text       string
	tokens     []lexer.Token
	out        strings.Builder
	next, done int // the next token, and the offset up to which text is in out
	depth      int // of "begin"
	inConst    bool
}

func (s *speller) at(i int) lexer.Token {
	if i < 0 || i >= len(s.tokens) {
		return lexer.Token{Kind: lexer.Semicolon}
	}
	return s.tokens[i]
}

// operand takes the rest of a statement.
func (s *speller) operand() string {
	start := s.at(s.next).Span.Start
	for ; !endsStatement(s.at(s.next)); s.next++ {
		s.done = s.at(s.next).Span.End
	}
	return s.text[min(start, s.done):s.done]
}

// token spells one, and may take those after it.
func (s *speller) token(token lexer.Token) string {
	lone := endsStatement(s.at(s.next + 1)) // one token ends its statement
	switch {
	case token.Kind == lexer.Bang && s.get(outputKey) != none:
		return s.fill(outputKey, s.operand())
	case token.Kind == lexer.Question && s.get(inputKey) != none:
		return s.fill(inputKey, s.operand())
	case token.Word == lexer.Call && lone:
		return s.fill(callKey, s.operand())
	case token.Word == lexer.Procedure && lone && s.at(s.next).Kind == lexer.Name:
		return s.fill(procedureKey, s.operand())
	case token.Text == "#":
		return s.get(notEqualKey)
	case token.Kind == lexer.Equal && s.inConst:
		return s.get(constKey)
	case token.Kind == lexer.Equal:
		return s.get(equalKey)
	case token.Word == lexer.Var:
		return s.keywords(s.get(varKey))
	case token.Kind == lexer.Dot && s.next == len(s.tokens):
		return strings.TrimSuffix(s.get(dotKey), none)
	case token.Kind == lexer.Semicolon:
		s.inConst = false
		if s.depth == 0 && s.at(s.next-2).Word == lexer.End && s.at(s.next).Word == lexer.Begin {
			return strings.TrimPrefix(s.get(lastKey), "end")
		}
	case token.Kind == lexer.Reserved:
		s.inConst = token.Word == lexer.Const
		s.depth += map[lexer.Word]int{lexer.Begin: 1, lexer.End: -1}[token.Word]
		return s.keywords(token.Text)
	}
	return token.Text
}
