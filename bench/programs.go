//go:build unix

package main

import (
	"fmt"
	"log"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"strings"
)

// programs times each program in a folder on both engines, beside its twin in Lua and in LuaJIT.
func (b bench) programs(folder string) {
	sources, _ := filepath.Glob(filepath.Join("bench", folder, b.only+".pl0"))
	if len(sources) == 0 && b.only == "*" {
		log.Fatal("no programs here; run this from the project's root")
	}
	fmt.Printf("%-10s %8s %8s %8s %8s %8s %8s %12s\n", "CPU time", "pl0i", "register", "lua", "luajit", "/lua", "/luajit", "register/lua")
	var overLua, overLuaJIT, portableOverLua mean
	for _, source := range sources {
		stem := strings.TrimSuffix(source, ".pl0")
		name, want := filepath.Base(stem), read(stem+".out")
		jobs := []job{
			{[]string{b.pl0i, source}, "", want},
			{[]string{b.pl0i, "--engine", "register", source}, "", want},
			{[]string{lua, stem + ".lua"}, "", want},
		}
		if name != "ackermann" { // which is too deep for LuaJIT's stack
			jobs = append(jobs, job{[]string{luaJIT, b.write(forLuaJIT(read(stem+".lua")), "", 0, "")}, "", want})
		}
		costs := best(b.runs, jobs...)
		ours, portable, theirs := costs[0].cpu.Seconds(), costs[1].cpu.Seconds(), costs[2].cpu.Seconds()
		compiled, ratio := "-", "-"
		if len(costs) > 3 {
			compiled, ratio = fmt.Sprintf("%.3f", costs[3].cpu.Seconds()), fmt.Sprintf("%.2f", overLuaJIT.add(ours/costs[3].cpu.Seconds()))
		}
		fmt.Printf("%-10s %8.3f %8.3f %8.3f %8s %8.2f %8s %12.2f\n", name, ours, portable, theirs, compiled, overLua.add(ours/theirs), ratio, portableOverLua.add(portable/theirs))
	}
	fmt.Printf("%-46s %8.3f %8.3f %12.3f\n", "geometric mean", overLua.value(), overLuaJIT.value(), portableOverLua.value())
}

// A mean is a geometric one.
type mean struct{ logs, count float64 }

func (m *mean) add(ratio float64) float64 {
	m.logs, m.count = m.logs+math.Log(ratio), m.count+1
	return ratio
}

func (m *mean) value() float64 { return math.Exp(m.logs / m.count) }

// forLuaJIT respells what Lua 5.1 lacks. In the twins, an operand of "//" or "&"
// is a name, a number or a simple expression in brackets.
func forLuaJIT(text string) string {
	const operand = `(\w+|\([^()]*\))`
	text = regexp.MustCompile(operand+` // `+operand).ReplaceAllString(text, "floor($1 / $2)")
	text = regexp.MustCompile(operand+` & `+operand).ReplaceAllString(text, "band($1, $2)")
	return "local floor, band = math.floor, bit.band\n" + strings.ReplaceAll(text, " <const>", "")
}

func read(name string) string {
	content, err := os.ReadFile(name)
	if err != nil {
		log.Fatal(err)
	}
	return string(content)
}
