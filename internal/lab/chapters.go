package lab

import "pl0i/internal/lab/lr"

// grammarCommands are those that take any context-free grammar, and need no table.
func grammarCommands() []Command {
	const chapter = "Grammars"
	return []Command{{
		Name:    "check",
		Chapter: chapter,
		Summary: "Find a grammar's classes, faults and ambiguity",
		Detail: `Lists the nullable, unreachable and unproductive symbols, the cycles and the left
recursion, and the classes that the grammar is in. If it is in none, a bounded
search looks for a shortest sentence with two trees.`,
		Example: "check pl0",
		Define:  defineCheck,
	}, {
		Name:    "words",
		Chapter: chapter,
		Summary: "List the shortest sentences",
		Detail:  "Prints the shortest sentences of the grammar, one on each line.",
		Example: "words expr.grammar -n 20",
		Define:  defineWords,
	}, {
		Name:    "derive",
		Chapter: chapter,
		Summary: "Derive a sentence, in any grammar",
		Detail: `Shows the leftmost and the rightmost derivation of a sentence, its left and right
parse, and its tree. If it has a second tree, that is shown too.`,
		Example: `derive expr.grammar --input "n + n * n"`,
		Define:  defineDerive,
	}, {
		Name:    "diagram",
		Chapter: chapter,
		Summary: "Draw the rules as syntax diagrams",
		Detail: `Draws each nonterminal as a syntax (railroad) diagram. A terminal is in round
brackets, and a nonterminal in square ones.`,
		Example: "diagram pl0\ndiagram json.grammar --ebnf --svg > json.svg",
		Inline:  "regex",
		Define:  defineDiagram,
	}, {
		Name:    "transform",
		Chapter: chapter,
		Summary: "Rewrite a grammar, keeping its language",
		Detail: `Applies the transformations in the order of their flags, and prints a grammar
that can be read back.`,
		Example: "transform expr.grammar --left-recursion --left-factor\n" + `transform list.grammar --absorb "B b" --left-factor`,
		Define:  defineTransform,
	}, {
		Name:    "compare",
		Chapter: chapter,
		Summary: "See whether two grammars have one language",
		Detail: `Gives a shortest word that only one of two grammars derives. The answer is exact
for regular grammars. For others it says up to which length it looked.`,
		Example: "compare mine.grammar expr.grammar",
		Second:  "OTHER_FILE",
		Define:  defineCompare,
	}}
}

func scannerCommands() []Command {
	return []Command{{
		Name:    "automaton",
		Chapter: "Scanners",
		Summary: "Build an NFA, a DFA or a scanner, and run it",
		Detail: `Shows the finite automata of a regular grammar or a regular expression. An arrow
marks the first state, and a star each final one. With --input it runs the DFA.`,
		Example: `automaton --regex "(a|b)*abb" --minimal` + "\n" + `automaton tokens.grammar --scan "if x1 then 42"`,
		Inline:  "regex",
		Define:  defineAutomaton,
	}}
}

func parserCommands() []Command {
	const chapter = "Parsers"
	return []Command{{
		Name:    "sets",
		Chapter: chapter,
		Summary: "Work out FIRST, FOLLOW, BEFORE and EFF",
		Detail:  `Shows each nonterminal's sets. "$" is the end of the input, and "#" the bottom` + "\nof the stack.",
		Example: "sets expr.grammar --steps\n" + `sets expr.grammar -k 2 --of "T + F"`,
		Define:  defineSets(""),
	}, {
		Name:    "ll",
		Chapter: chapter,
		Summary: "Build the LL table, or parse top-down",
		Detail: `Shows the LL(1) or strong LL(k) table, in which e3 means "expand by rule 3", and
explains each conflict. With --input it shows the parse, step by step.`,
		Example: "ll pl0\n" + `ll expr.grammar --input "n + n * n" --descent`,
		Define:  defineLL,
	}, {
		Name:    "lr",
		Chapter: chapter,
		Summary: "Build an LR table, or parse bottom-up",
		Detail: `Shows the strong LR(k) table, which has no states, or with --method the item
sets and the ACTION and GOTO table. In a cell, r3 means "reduce by rule 3" and
s5 "shift and enter state 5". With --input it shows the parse, step by step.`,
		Example: "lr expr.grammar --method lalr\n" + `lr expr.grammar --method slr --input "n + n * n"`,
		Define:  defineLR(lr.Strong),
	}, {
		Name:    "generate",
		Chapter: chapter,
		Summary: "Write a parser or a scanner in PL/0",
		Detail: `Prints a PL/0 program that takes each line of its input. A parser prints the
line's parse and translation, or why it is rejected. A scanner prints its tokens.`,
		Example: "generate expr.grammar > parser.pl0\ngenerate tokens.grammar --method scanner > scanner.pl0",
		Inline:  "regex",
		Define:  defineGenerate,
	}}
}

// shortCommands are the words that people try first.
func shortCommands() []Command {
	return []Command{
		{Name: "first", Summary: `Like "sets", but only FIRST`, Detail: "Shows FIRST of each nonterminal.", Example: "first pl0", Define: defineSets("FIRST")},
		{Name: "follow", Summary: `Like "sets", but only FOLLOW`, Detail: "Shows FOLLOW of each nonterminal.", Example: "follow pl0", Define: defineSets("FOLLOW")},
		{Name: "slr", Summary: `The same as "lr --method slr"`, Detail: "Shows the item sets and the SLR(1) table.", Example: "slr pl0", Define: defineLR(lr.SLR)},
		{Name: "lalr", Summary: `The same as "lr --method lalr"`, Detail: "Shows the item sets and the LALR(1) table.", Example: "lalr pl0", Define: defineLR(lr.LALR)},
		{Name: "parse", Summary: `The same as "derive"`, Detail: "Parses a sentence by any grammar.", Example: `parse pl0 --input "! number ."`, Define: defineDerive},
	}
}
