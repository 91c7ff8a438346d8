package view_test

import (
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"pl0i/internal/ast"
	"pl0i/internal/text/result"
	"pl0i/internal/view"
	"pl0i/internal/view/syntax"
	"pl0i/lexer"
)

// readGrammar turns each rule of the manual into a pattern for the labels of a node's children.
func readGrammar(t *testing.T) map[string]*regexp.Regexp {
	grammar := ""
	for _, page := range []string{"language.md", "views.md"} {
		manual, err := os.ReadFile("../../docs/" + page)
		require.NoError(t, err)
		for _, block := range strings.Split(string(manual), "```ebnf\n")[1:] {
			block, _, _ = strings.Cut(block, "```")
			grammar += block
		}
	}
	brackets := map[string]string{"(": "(?:", ")": ")", "[": "(?:", "]": ")?", "{": "(?:", "}": ")*", "|": "|"}
	symbol := regexp.MustCompile(`"[^"]+"|\w+|\S`)
	rules := map[string]*regexp.Regexp{}
	for rule := range strings.SplitSeq(strings.TrimSuffix(grammar, " .\n"), " .\n") {
		symbols := symbol.FindAllString(rule, -1)
		pattern := ""
		for _, s := range symbols[2:] {
			if brackets[s] != "" {
				pattern += brackets[s]
			} else {
				pattern += regexp.QuoteMeta(s + " ")
			}
		}
		if pattern = "^(?:" + pattern + ")$"; rules[symbols[0]] != nil { // a second rule adds forms
			pattern += "|" + rules[symbols[0]].String()
		}
		rules[symbols[0]] = regexp.MustCompile(pattern)
	}
	return rules
}

// derived checks node and all under it against the rules, and returns its leaves.
func derived(t *testing.T, rules map[string]*regexp.Regexp, node *result.Node) (leaves []string) {
	labels := ""
	for _, child := range node.Children {
		switch {
		case len(child.Children) > 0:
			labels += child.Label + " "
			leaves = append(leaves, derived(t, rules, child)...)
		case child.Label != "ε":
			labels += `"` + child.Label + `" `
			leaves = append(leaves, child.Label)
		}
	}
	switch node.Label {
	case "name", "number", "string":
		require.Len(t, leaves, 1)
	case "declaration": // a section may go on without its keyword
		follows := func(keyword string) bool { return rules[node.Label].MatchString(keyword + labels) }
		require.True(t, slices.ContainsFunc([]string{"", `"const" `, `"type" `, `"var" `}, follows), "declaration = %s", labels)
	default:
		require.NotNil(t, rules[node.Label], node.Label)
		require.True(t, rules[node.Label].MatchString(labels), "%s = %s, in %v", node.Label, labels, leaves)
	}
	return leaves
}

const rareForms = `type A = class; B = class(A) private n: integer; public procedure m; overload; virtual; protected k: 0..9 end;
r = record case t: boolean of true: (); false: (a: array[3] of real;); end;
const c: array[1..2] of r = ((t: true), (t: false));
var int i, j[3]; const int k = 1;
procedure B.m; overload; begin inherited; inherited m; self.m; (self as B).n := 1; call self.m() end;
operator # (a, b: r) z: boolean; forward;
begin post p after 1; f(1)^.x := 2; ! f(1).g(2)^ end.`

func TestDerivationFollowsTheGrammarAndYieldsTheText(t *testing.T) {
	t.Parallel()
	rules := readGrammar(t)
	for _, s := range slices.Concat(samples(t, 2), objectSamples(2), []sample{{name: "empty", text: "."}, {name: "no statement", text: "var x; ."}, {name: "rare forms", text: rareForms}}) {
		t.Run(s.name, func(t *testing.T) {
			var tokens strings.Builder
			for token := range lexer.Tokens(s.text) {
				if token.Kind != lexer.Comment {
					tokens.WriteString(token.Text)
				}
			}
			leaves := derived(t, rules, syntax.Scan(parse(t, s.text)).Derivation())
			assert.Equal(t, tokens.String(), strings.Join(leaves, ""))
		})
	}
}

// The tokens of any text can be shown, each where it stands.
func FuzzTokens(f *testing.F) {
	for _, seed := range []string{"begin ; ) ; x := end", "case x of else ; end", "repeat", "procedure p(; var", "var a[; 'x", "ž := 1.\n", "! a[1].(", "begin x y; z end."} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		entry := parse(t, "skip; "+text)
		out, _ := try(&view.Subject{Entries: []*ast.Entry{entry}}, "tokens") // a lexical error comes after the table
		count := 0
		for token := range lexer.Tokens(entry.Text()) {
			if token.Kind != lexer.Comment || token.Fault != nil {
				count++
			}
		}
		assert.Len(t, rowsOf(out), count)
		if len(entry.Errors) == 0 {
			assert.NotEmpty(t, show(t, &view.Subject{Entries: []*ast.Entry{entry}}, "tree --derivation"))
		}
	})
}
