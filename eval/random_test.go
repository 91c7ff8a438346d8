package eval_test

import (
	"fmt"
	"math/rand/v2"
	"regexp"
)

// A dialogue makes random entries over a few names, so that they often meet:
// one is declared again, hides a built-in or a keyword, or differs only in case.
type dialogue struct {
	*rand.Rand
	names []string
}

func newDialogue(seed uint64) *dialogue {
	d := &dialogue{Rand: rand.New(rand.NewPCG(seed, 0)), names: []string{"a", "b", "c"}}
	for range 2 {
		d.names = append(d.names, pick(d.Rand, "A", "B", "čas", "mod", "write", "writeln", "true", "false", "integer", "real", "string", "boolean",
			"max", "else", "forward", "array", "record", "of", "type", "function", "not", "skip", "help", "quit", "inf", "return", "int", "program", "fi"))
	}
	return d
}

var holes = regexp.MustCompile(`\$[A-Za-z]`)

// fill replaces $n by a name, $m by one name throughout, $t by a type, $v by a
// value, $p by a place and $s by a statement.
func (d *dialogue) fill(patterns ...string) string {
	same := pick(d.Rand, d.names...)
	return holes.ReplaceAllStringFunc(pick(d.Rand, patterns...), func(hole string) string {
		switch hole {
		case "$m":
			return same
		case "$n":
			return pick(d.Rand, d.names...)
		case "$t":
			return d.fill("integer", "real", "string", "boolean", "$n", "$n", "array[1..2] of $t", "array[-1..$n] of string", "record x: $t; mod: real end")
		case "$v":
			return d.fill("$n", "$n", "$n + 1", "$n(1)", "$p", fmt.Sprint(d.IntN(5)), "2", "-maxint - 1", "0.1 + 0.2", "-0.0", "-1e308 * 10", "1e308 * 10 * 0",
				"1 = 1", "1 = 0", `'it''s { é'`, `"a\n\t\"\\" + chr(0) + chr(26) + chr(8232)`, `'\' + chr(65279) + chr(65533)`)
		case "$p":
			return d.fill("$n", "$n", "$n[1]", "$n[1]", "$n.x", "$n.mod", "$n[1].x")
		}
		return d.fill("$p := $v", "$p := $v", "$n := $n + 1", "! $v", "call $n", "$n($n)", "write($v)", "begin $s;\n$s end", "if 1 = 1 then $s")
	})
}

func (d *dialogue) entry() string {
	return d.fill(
		"var $n", "var $n := $v", "var $n: $t", "var $n: $t; { note }", "var $n[3]", "var $n[2000]",
		"var $m: array[1..2] of string; $m[1] := str($v)", "var $m: record x: $t; mod: real end; $m.mod := $v", "var $m[1500]; $m[1499] := 5; $m[1] := $v",
		"const $n = $v", "const $n = 2", "type $n = $t", "type $n = $t",
		"procedure $n; $s;", "procedure $n; begin $s end", "procedure $n; var $n: $t; $s;", "procedure $n($n: $t); ! $n;", "procedure $n(var $n); $s;",
		"procedure $n; forward;", "function $n; return $v;", "function $n(x): $t; return $v;", "procedure $n; procedure $n; $s; $s;",
		"$s", "$s", "$s", "$s", "$s", "$v", "$s; var $n := $v; $s", "if 1 = 0 then writeln")
}
