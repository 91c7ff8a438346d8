package program

import (
	"slices"
	"strings"

	"pl0i/lexer"
)

const (
	// widest leaves room for a dialect's header, within Wirth's 80 columns.
	widest = 64
	// respelt is how much longer a dialect may make "!", "?" or "call".
	respelt = 8
)

// Tokens returns those of text, without its comments.
func Tokens(text string) (tokens []lexer.Token) {
	for token := range lexer.Tokens(text) {
		if token.Kind > lexer.EndOfInput && token.Kind != lexer.Comment {
			tokens = append(tokens, token)
		}
	}
	return tokens
}

// Words returns the tokens of text as they are written, but for keywords, which are in small letters.
func Words(text string) (words []string) {
	for _, token := range Tokens(text) {
		if token.Kind == lexer.Reserved {
			token.Text = strings.ToLower(token.Text)
		}
		words = append(words, token.Text)
	}
	return words
}

// LayOut puts the words of a program on lines: each declaration on its own, and
// each statement on one if it fits.
func LayOut(words []string) string {
	var out strings.Builder
	level := 0
	for _, piece := range pieces(words) {
		depth := level
		switch piece[0] {
		case "procedure":
			level++
		case "begin":
			depth, level = max(0, level-1), max(0, level-1)
		}
		layOut(&out, piece, depth)
	}
	return out.String()
}

// pieces cuts words after each semicolon that is in no "begin".
func pieces(words []string) (all [][]string) {
	start, depth := 0, 0
	for i, word := range words {
		switch word {
		case "begin":
			depth++
		case "end":
			depth--
		}
		if word == ";" && depth <= 0 || i == len(words)-1 {
			all, start = append(all, words[start:i+1]), i+1
		}
	}
	return all
}

func layOut(out *strings.Builder, words []string, depth int) {
	line := strings.Repeat("  ", depth) + joined(words)
	growth := respelt * (strings.Count(line, "!") + strings.Count(line, "?") + strings.Count(line, "call"))
	begin, end := slices.Index(words, "begin"), len(words)-1
	for end > 0 && words[end] != "end" {
		end--
	}
	switch {
	case len(line)+growth <= widest || len(words) <= 2:
		out.WriteString(line + "\n")
	case begin == 0 && end > 0:
		layOut(out, words[:1], depth)
		for _, piece := range pieces(words[1:end]) {
			layOut(out, piece, depth+1)
		}
		layOut(out, words[end:], depth)
	default:
		cut := 1 + slices.IndexFunc(words[:len(words)-1], func(word string) bool { return word == "then" || word == "do" })
		if cut == 0 {
			cut = len(words) / 2
		}
		layOut(out, words[:cut], depth)
		if words[cut] != "begin" {
			depth++
		}
		layOut(out, words[cut:], depth)
	}
}

func joined(words []string) string {
	var out strings.Builder
	for i, word := range words {
		afterSign := i > 1 && (words[i-1] == "-" || words[i-1] == "+") && !endsOperand(words[i-2])
		if i > 0 && !afterSign && words[i-1] != "(" && !slices.Contains([]string{";", ",", ")", "."}, word) {
			out.WriteByte(' ')
		}
		out.WriteString(word)
	}
	return out.String()
}

func endsOperand(word string) bool {
	tokens := Tokens(word)
	return word == ")" || len(tokens) == 1 && (tokens[0].Kind == lexer.Name || tokens[0].Kind == lexer.Integer)
}
