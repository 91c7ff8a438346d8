package grammar

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"pl0i/internal/text/diag"
	"pl0i/internal/text/source"
)

func read(content string, options Options) (*Grammar, error) {
	return Read(&source.Text{Name: "g", FirstLine: 1, Content: content}, options)
}

var spellings = []struct {
	options    Options
	text, want string
}{
	{text: "S → a S | eps\nS ::= epsilon | λ |\n  | ''", want: "S -> a S | ε | ε | ε | ε | ε"},
	{text: "S->( S )+|{ # a comment", want: "S -> ( S )+ | {"},
	{text: `S -> 'S' "|" '#' '$' 'eps' "'" 'a b' ‘x’`, want: `S -> 'S' '|' '#' '$' 'eps' "'" 'a b' x`},
	{text: "<if statement>::=if<test>then\n<test> ::= a < b", want: "<if statement> -> if <test> then\n<test> -> a < b"},
	{text: "<程序>::=<分程序>.\n<分程序>::=ɛ", want: "<程序> -> <分程序> .\n<分程序> -> ε"},
	{text: "// notes\n1. E –> t E’\n(2) E' => + E′ ∣ ϵ", want: "E -> t E'\nE' -> + E' | ε"},
	{text: "list\n  : list ',' item\n  | %empty\n  ;\nitem: a : b ;", want: "list -> list , item | ε\nitem -> a : b"},
	{text: "S -> a ; |\n\u00a0\u00a0b .\nT -> c", want: "S -> a ; | b .\nT -> c"},
	{text: "S' → #S\nS → aAb | ∈\nA → c", want: "S -> a A b | ε\nA -> c"},
	{text: "Z -> #E\nT -> n\nE -> T", want: "%start E\nT -> n\nE -> T"},
	{text: "f : n\n  : ( f )\ng -> a\n  -> b", want: "f -> n | ( f )\ng -> a | b"},
	{text: `a = 2 * "x", "y" ;`, want: "a -> x x y"},
	{text: "P -> S $\nS -> a", want: "P -> S\nS -> a"},
	{text: "S -> iA1 | tA₂\nA1 -> f\nA₂ -> o", want: "S -> i A1 | t A₂\nA1 -> f\nA₂ -> o"},
	{text: "S->xSy|lambda", want: "S -> x S y | ε"},
	{text: "E -> T { + T }\nT -> (E) | id", want: "E -> T E_1\nT -> ( E ) | id\nE_1 -> + T E_1 | ε"},
	{text: "S -> {a}_1^3 {b}₂²", want: "S -> a S_2 b b\nS_1 -> a | ε\nS_2 -> a S_1 | ε"},
	{text: "<e+> ::= x <e*>\n<e*> ::= y", want: "<e+> -> x <e*>\n<e*> -> y"},
	{text: "(* ISO *)\nsigned digit = [ '-' ],\n  plain digit ; (* two\nlines *)\nplain digit = '0'|'1'; b = ? any ?;",
		want: "signed_digit -> signed_digit_1 plain_digit\nplain_digit -> 0 | 1\nb -> any\nsigned_digit_1 -> - | ε"},
	{text: "S -> a { , a } (*|/) b", want: "S -> a S_1 S_2 b\nS_1 -> , a S_1 | ε\nS_2 -> * | /"},
	{text: "S -> a S b .\nS -> .", want: "S -> a S b | ε"},
	{text: `s → "a" ( "\"" s ) * ; // a comment`, want: `s -> a s_1` + "\n" + `s_1 -> '"' s s_1 | ε`},
	{text: "N -> [1-3]+ | [x-z]", want: "N -> N_1 N_2 | x | y | z\nN_1 -> 1 | 2 | 3\nN_2 -> N_1 N_2 | ε"},
	{text: "R ::= =|#|<\n | # \n | >", want: "R -> = | '#' | < | '#' | >"},
	{text: `D -> 8 | ... | 11 | "x" | … | "z" | 'a'..'c' | 1..2`, want: "D -> 8 | 9 | 10 | 11 | x | y | z | a | b | c | 1 | 2"},
	{text: "Call -> name(Args);\nArgs -> arg", want: "Call -> name ( Args ) ;\nArgs -> arg"},
	{text: "Row -> cell { ',' cell }", want: "Row -> cell Row_1\nRow_1 -> , cell Row_1 | ε"},
	{text: "S -> n + n\nn -> /0|[1-9][0-9]*/", want: "S -> n + n\nn -> /0|[1-9][0-9]*/"},
	{text: "S -> '{' '+' S '}' | 'aSb'", want: "S -> '{' '+' S '}' | 'aSb'"},
	{text: "list : /* empty */ | list x;", want: "list -> ε | list x"},
	{text: "%{ int a = '}'; %}\n%token <i> N 258 PLUS \"+\"\n%left PLUS\n%start e\n%%\nt[v]: N { \"}\"; } '\\'' { /* } */ }\ne: e \"+\" t %prec N | %empty ;;\n%%\n'",
		want: "%start e\n%left 'PLUS'\n$@1 -> ε\nt -> N $@1 \"'\"\ne -> e PLUS t %prec 'N' | ε"},
	{text: "grammar G;\noptions { x = y; }\ne returns [int[] v] : <assoc=right> l=e '+' r+=e # Add | {p}? (N | PLUS)*? ;\ns : e EOF ;\nPLUS : '+' ;\nN : [\\];[]+ -> skip ;",
		want: "%start s\ne -> e PLUS e | e_2\ns -> e\ne_1 -> N | PLUS\ne_2 -> e_1 e_2 | ε"},
	{Options{EBNF: true}, "S -> a [else-part]\nelse-part -> b", "S -> a S_1\nelse-part -> b\nS_1 -> else-part | ε"},
	{text: "S -> a || b | @+ @'a b'", want: "S -> a '||' b | @+ @'a b'"},
	{Options{Compact: true}, "E->TE’\nE'->+TE'@+|ε\nT->(E)|id|ab|'if'A1\nA1->eps", "E -> T E'\nE' -> + T E' @+ | ε\nT -> ( E ) | id | a b | if A1\nA1 -> ε"},
	{Options{EBNF: true}, `s = ["-"] t {("+"|"-")
    t}.`, "s -> s_1 t s_3\ns_1 -> - | ε\ns_2 -> + | -\ns_3 -> s_2 t s_3 | ε"},
	{Options{EBNF: true}, "S -> a* (b c)+ d? * e", "S -> S_1 b c S_2 S_3 * e\nS_1 -> a S_1 | ε\nS_2 -> b c S_2 | ε\nS_3 -> d | ε"},
}

func TestSpellings(t *testing.T) {
	for _, c := range spellings {
		g, err := read(c.text, c.options)
		if assert.NoError(t, err, c.text) {
			assert.Equal(t, c.want+"\n", g.String())
		}
	}
}

var mistakes = []struct {
	options    Options
	text, want string
}{
	{text: "# nothing", want: "1:1: syntax error: the grammar has no rules"},
	{text: "S -> a\nA b c", want: `2:3: syntax error: expected "->" after "A"`},
	{text: "S\nA -> a", want: `1:2: syntax error: expected "->" after "S"`},
	{text: "S A -> a", want: "1:1: syntax error: the left side of a context-free rule is one nonterminal"},
	{text: "a -> b\nb = [ c ]", want: `2:3: syntax error: expected "->" after "b"`},
	{text: "S -> n\nn -> /(a/", want: `2:7: syntax error: this "(" is never closed`},
	{text: "%%\na : b { c ;", want: `2:7: syntax error: this "{" is never closed`},
	{text: "%%\na b ;", want: `2:3: syntax error: expected ":", found "b"`},
	{text: "%start z\n%%\na : ;", want: `1:8: syntax error: the start symbol "z" has no rule`},
	{text: "grammar G;\na : ( b ;", want: `2:9: syntax error: expected ")", found ";"`},
	{Options{EBNF: true}, "S -> {{a b}_900}_900", "1:6: syntax error: the grammar passes the limit of 10,000 rules or 40,000 symbols here"},
	{text: "G[S]:\nS -> a", want: `1:1: syntax error: "G[S]" is a heading, not a left side`},
	{text: "-> a", want: "1:1: syntax error: the rule has no left side"},
	{text: "| a\n| b", want: "1:1: syntax error: there is no rule for this line to go on with"},
	{text: "S -> a A -> b", want: "1:10: syntax error: the rule has a second arrow"},
	{text: "S → a $", want: `1:7: lexical error: "$" is reserved for the end of the input`},
	{text: "S -> 'a\n | b", want: "1:6: lexical error: this quote is never closed"},
	{text: "S -> a\x1b", want: "1:7: lexical error: a symbol cannot hold the character U+001B"},
	{Options{EBNF: true}, "S -> { a ]", `1:10: syntax error: expected "}", found "]"`},
	{Options{EBNF: true}, "S -> [ a", `1:6: syntax error: this "[" is never closed`},
	{Options{EBNF: true}, "S -> " + strings.Repeat("(", 200), "1:106: syntax error: brackets nest deeper than the limit of 100"},
}

func TestOneMistakeGivesOneError(t *testing.T) {
	for _, c := range mistakes {
		_, err := read(c.text, c.options)
		assert.EqualError(t, err, "g:"+c.want)
	}
	_, err := read(strings.Repeat("S -> a\n", MaxRules+1), Options{})
	_, huge := read("S -> "+strings.Repeat("(a|", 2*maxTokens), Options{})
	assert.ErrorContains(t, huge, "g:1:1: syntax error: the grammar passes the limit")
	assert.ErrorContains(t, err, "g:10001:6: syntax error: the grammar passes the limit")
}

func TestDoubts(t *testing.T) {
	for text, want := range map[string]string{
		"S -> aSb | ε":                   CompactNote("aSb"),
		"S -> if x | aSb":                `"aSb" is read as one terminal. Put blanks between symbols, or add --compact.`,
		"S -> a S b | ^":                 `"^" is read as a terminal. The empty word is ε or eps.`,
		"S -> [ #push n ]":               `"#push n ]" on line 1 is read as a comment. A sign that is a terminal goes in quotes.`,
		"B -> {B} | s":                   `"{B}" is read as { B }. If the brackets mean repetition and option, add --ebnf.`,
		"V -> true | null | n":           "",
		"S -> a B":                       `"B" has no rule, so it is a terminal.`,
		"Expr -> Trem\nTerm -> n":        `"Trem" has no rule, so it is a terminal; did you mean "Term"?`,
		"S -> a S | e":                   `"e" is read as a terminal. The empty word is ε or eps.`,
		"<s> ::= a { a }":                "Brackets and suffixes are read as parts of terminals. If they mean repetition and option, add --ebnf.",
		"S -> 'aSb' 'B' NUM + { S } | e": "",
		"member -> number MEMBER | term": "",
	} {
		g, err := read(text, Options{})
		require.NoError(t, err)
		assert.Equal(t, want, strings.Join(g.Doubts(), "\n"), text)
	}
}

func names(g *Grammar) (rules [][]Name) {
	for _, rule := range g.Rules {
		symbols := []Name{g.Name(rule.Left)}
		for _, item := range rule.Items {
			symbols = append(symbols, g.Name(item.Symbol))
		}
		rules = append(rules, symbols)
	}
	return rules
}

// FuzzRead holds that a text gives errors inside itself, or a grammar that is printed so as to read back the same.
func FuzzRead(f *testing.F) {
	for _, c := range append(spellings, mistakes...) {
		f.Add(c.text, c.options.EBNF, c.options.Compact)
	}
	f.Fuzz(func(t *testing.T, text string, ebnf, compact bool) {
		options := Options{EBNF: ebnf, Compact: compact}
		g, err := read(text, options)
		if err != nil {
			require.NotEmpty(t, diag.From(err))
			for _, fault := range diag.From(err) {
				require.True(t, 0 <= fault.Span.Start && fault.Span.Start <= fault.Span.End && fault.Span.End <= len(text), fault)
			}
			return
		}
		g.Doubts()
		for _, rereading := range []Options{options, {}} {
			printed := g.Format(options)
			again, err := read(printed, rereading)
			require.NoError(t, err, printed)
			require.Equal(t, names(g), names(again), printed)
		}
	})
}
