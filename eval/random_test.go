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
	names   []string
	objects bool
}

func newDialogue(seed uint64) *dialogue {
	d := &dialogue{Rand: rand.New(rand.NewPCG(seed, 0)), names: []string{"a", "b", "c"}, objects: seed%4 >= 2}
	for range 2 {
		d.names = append(d.names, pick(d.Rand, "A", "B", "čas", "mod", "write", "writeln", "true", "false", "integer", "real", "string", "boolean",
			"max", "else", "forward", "array", "record", "of", "type", "function", "not", "skip", "help", "quit", "inf", "return", "int", "program", "fi",
			"new", "nil", "dispose", "class", "post", "_1"))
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
			return d.fill("integer", "real", "string", "boolean", "$n", "$n", "array[1..2] of $t", "array[-1..$n] of string", "record x: $t; mod: real end",
				"array[-maxint - 1..-maxint] of $t", "array[boolean] of $t", "1..5", "colour", "link", "TBox", "^node")
		case "$v":
			return d.fill("$n", "$n", "$n + 1", "$n(1)", "$p", fmt.Sprint(d.IntN(5)), "2", "-maxint - 1", "0.1 + 0.2", "-0.0", "-1e308 * 10", "1e308 * 10 * 0",
				"1 = 1", "1 = 0", `'it''s { é'`, `"a\n\t\"\\" + chr(0) + chr(26) + chr(8232)`, `'\' + chr(65279) + chr(65533)`)
		case "$p":
			return d.fill("$n", "$n", "$n[1]", "$n[1]", "$n.x", "$n.mod", "$n[1].x")
		}
		return d.fill("$p := $v", "$p := $v", "$n := $n + 1", "! $v", "call $n", "$n($n)", "write($v)", "begin $s;\n$s end", "if 1 = 1 then $s")
	})
}

// object returns an entry about pointers, variants, classes, overloads or events.
// Their names are fixed, so that most such entries find what they need.
func (d *dialogue) object() string {
	return d.fill(
		"type link = ^node; node = record x: integer; s: string; next: link end; var p, q: link",
		"type node = record x: integer; s: string; next: link end", "type node = record s: string; x: $t; next: link end", "type link = ^node",
		"new(p)", "new(q); q^.x := 4; q^.s := 'q'", "new(p); p^.next := q", "q^.next := p", "q := p", "p^.next := p", "dispose(p)", "dispose(q); new(p)",
		"p := nil; q := nil", "p^.s := p^.s + str($v)", "var $m: link; $m := p", "$p := p", "var $m: ^$n; new($m)",
		"type colour = (red, green, $n); var hue: colour", "type colour = (red, green); var hue: colour := green", "hue := succ(hue)",
		"var v: record case k: colour of red: (x: real); green: (s: string; p: link) end", "v.k := green; v.s := 'v'; v.p := q", "v.k := red; v.x := 1.5",
		"const $n: array[1..2] of record x: real; s: string end = ((x: 1; s: 'a'), (x: -2; s: ''))",
		"type TBox = class x: integer; other: TBox; constructor Create; function m: integer; virtual; end; var o, u: TBox; constructor TBox.Create; begin ! 'made'; x := 5 end;",
		"type TBox = class x: integer; other: TBox; function m: integer; virtual; procedure n; end", "type TBox = class;",
		"type TBag = class(TBox) s: string; function m: integer; override; destructor Destroy; override; end; destructor TBag.Destroy; ! 'freed';",
		"function TBox.m: integer; return x + 1;", "function TBag.m: integer; return 2 * inherited m;",
		"o := TBox.Create", "u := TBag.Create; u.other := o", "o.other := u; o.x += 1", "o := u", "u.Free", "o := nil; u := nil",
		"function $m(x: integer); overload; return 1; function $m(x: real); overload; return 2;", "function $n(x: real); overload; return 3;",
		"operator + (a, b: link): integer; return 9;", "post $n after 2", "procedure $m; p^.x += now; post $m after 3")
}

func (d *dialogue) entry() string {
	if d.objects && d.IntN(3) > 0 {
		return d.object()
	}
	return d.fill(
		"var $n", "var $n := $v", "var $n: $t", "var $n: $t; { note }", "var $n[3]", "var $n[2000]",
		"var $m: array[1..2] of string; $m[1] := str($v)", "var $m: record x: $t; mod: real end; $m.mod := $v", "var $m[1500]; $m[1499] := 5; $m[1] := $v",
		"const $n = $v", "const $n = 2", "type $n = $t", "type $n = $t",
		"procedure $n; $s;", "procedure $n; begin $s end", "procedure $n; var $n: $t; $s;", "procedure $n($n: $t); ! $n;", "procedure $n(var $n); $s;",
		"procedure $n; forward;", "function $n; return $v;", "function $n(x): $t; return $v;", "procedure $n; procedure $n; $s; $s;",
		"$s", "$s", "$s", "$s", "$s", "$v", "$s; var $n := $v; $s", "if 1 = 0 then writeln")
}
