//go:build unix

package main

import "fmt"

// entries measures what a conversation costs beside running code.
func (b bench) entries() {
	const lines = 200_000
	fmt.Printf("%-16s %8s %8s %6s\n", "wall time", "pl0i ms", "lua ms", "ratio")
	compare := func(name string, runs int, ours, theirs job) {
		costs := best(runs, ours, theirs)
		pl0i, lua := costs[0].wall.Seconds(), costs[1].wall.Seconds()
		fmt.Printf("%-16s %8.2f %8.2f %6.2f\n", name, pl0i*1000, lua*1000, pl0i/lua)
	}
	compare("start-up", 40*b.runs, job{[]string{b.pl0i, "-e", "1 + 2"}, "", "3\n"}, job{[]string{lua, "-e", "print(1 + 2)"}, "", "3\n"})
	want := fmt.Sprintln(lines)
	compare("piped entries", b.runs,
		job{[]string{b.pl0i}, b.write("var x\n", "x := x + 1\n", lines, "x\n"), want},
		job{[]string{lua, "-e", "for line in io.lines() do load(line)() end"}, b.write("x = 0\n", "x = x + 1\n", lines, "print(x)\n"), want})
}

func (b bench) memory() {
	const array = "var i; a: array[1..10000000] of integer\nfor i := 1 to 10000000 do a[i] := i\n"
	fmt.Printf("%-34s %8s\n", "peak memory", "MB")
	for _, session := range []struct{ name, text, want string }{
		{"a small program", "var i, s\nfor i := 1 to 100 do s := s + i\ns\n", "5050\n"},
		{"ten million integers, filled", array + "a[9]\n", "9\n"},
		{"the same, then all changed", array + "for i := 1 to 10000000 do a[i] := 1\na[9]\n", "1\n"},
	} {
		peak := best(1, job{[]string{b.pl0i}, b.write(session.text, "", 0, ""), session.want})[0].megabytes
		fmt.Printf("%-34s %8.1f\n", session.name, peak)
	}
}

// scaling gives each kind of input at one size and at ten times that.
func (b bench) scaling() {
	const size = 50_000
	fmt.Printf("%-20s %8s %8s %7s %7s\n", "ten times as many", "small s", "large s", "time", "memory")
	for _, kind := range []struct{ name, head, line, foot string }{
		{"entries", "var x\n", "x := x + 1\n", ""},
		{"declared names", "", "var x{} := {}\n", ""},
		{"procedures", "var x\n", "procedure p{}; x := x + 1;\ncall p{}\n", ""},
		{"redeclarations", "var x\n", "procedure p; x := {};\ncall p\n", ""},
		{"lines in an entry", "var x\nbegin\n", "x := x + 1;\n", "end\n"},
		{"terms", "var x\nx", " + x", "\n"},
		{"printed lines", "", "! {}\n", ""},
	} {
		sized := func(count int) job {
			return job{[]string{b.pl0i}, b.write(kind.head, kind.line, count, kind.foot+"6 * 7\n"), "42\n"}
		}
		costs := best(min(b.runs, 3), sized(size), sized(10*size))
		small, large := costs[0].cpu.Seconds(), costs[1].cpu.Seconds()
		fmt.Printf("%-20s %8.3f %8.3f %6.1f× %6.1f×\n", kind.name, small, large, large/small, costs[1].megabytes/costs[0].megabytes)
	}
}
