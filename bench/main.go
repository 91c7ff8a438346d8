//go:build unix

// Bench takes a pl0i binary and prints the figures of docs/performance.md. It
// needs lua5.4 and luajit, and is run from the project's root by "make bench".
package main

import (
	"bufio"
	"bytes"
	"errors"
	"flag"
	"fmt"
	"log"
	"os"
	"os/exec"
	"runtime"
	"slices"
	"strings"
	"syscall"
	"time"
)

const lua, luaJIT = "lua5.4", "luajit"

type bench struct {
	pl0i    string
	runs    int
	only    string
	scratch string
}

func main() {
	log.SetFlags(0)
	var b bench
	flag.StringVar(&b.pl0i, "pl0i", "./pl0i", "the `binary` to measure")
	flag.IntVar(&b.runs, "runs", 5, "take the best of `N` runs")
	flag.StringVar(&b.only, "only", "*", "time only the programs whose names match `PATTERN`")
	flag.Parse()
	var err error
	if b.scratch, err = os.MkdirTemp("", "pl0i-bench"); err != nil {
		log.Fatal(err)
	}
	for _, part := range []struct {
		name string
		run  func()
	}{{"programs", func() { b.programs("programs") }}, {"objects", func() { b.programs("objects") }}, {"entries", b.entries}, {"memory", b.memory}, {"scaling", b.scaling}} {
		if flag.NArg() == 0 || slices.Contains(flag.Args(), part.name) {
			part.run()
			fmt.Println()
		}
	}
	if err := os.RemoveAll(b.scratch); err != nil {
		log.Fatal(err)
	}
}

// A job is a command, and what it must print.
type job struct {
	command []string
	input   string // a file for standard input
	want    string // the end of its output
}

type cost struct {
	cpu, wall time.Duration
	megabytes float64
}

// best runs the jobs in turn, so that all meet the same noise, and keeps the least costs.
func best(runs int, jobs ...job) []cost {
	least := make([]cost, len(jobs))
	for run := range runs {
		for i, j := range jobs {
			now := j.run()
			if run > 0 {
				now = cost{min(now.cpu, least[i].cpu), min(now.wall, least[i].wall), min(now.megabytes, least[i].megabytes)}
			}
			least[i] = now
		}
	}
	return least
}

func (j job) run() cost {
	var out tail
	command := exec.Command(j.command[0], j.command[1:]...)
	command.Stdout, command.Stderr = &out, os.Stderr
	if j.input != "" {
		input, err := os.Open(j.input)
		if err != nil {
			log.Fatal(err)
		}
		defer input.Close()
		command.Stdin = bufio.NewReader(input) // not a file, so that it comes through a pipe
	}
	start := time.Now()
	if err := command.Run(); err != nil {
		log.Fatalf("%s: %v", command, err)
	}
	wall, state := time.Since(start), command.ProcessState
	if !bytes.HasSuffix(out, []byte(j.want)) {
		log.Fatalf("%s printed %q, not %q", command, out, j.want)
	}
	peak := float64(state.SysUsage().(*syscall.Rusage).Maxrss)
	if runtime.GOOS != "darwin" {
		peak *= 1024
	}
	return cost{state.UserTime() + state.SystemTime(), wall, peak / 1e6}
}

// A tail keeps the end of what is written. The bench must stay small, as a
// child's peak memory is never below its parent's.
type tail []byte

func (t *tail) Write(p []byte) (int, error) {
	*t = append(*t, p...)
	*t = append((*t)[:0], (*t)[max(0, len(*t)-4096):]...)
	return len(p), nil
}

// write makes a file of head, count lines with {} as their number, and foot.
func (b bench) write(head, line string, count int, foot string) string {
	file, err := os.CreateTemp(b.scratch, "input")
	if err != nil {
		log.Fatal(err)
	}
	out, parts := bufio.NewWriter(file), strings.Split(line, "{}")
	put := func(text string) { _, _ = out.WriteString(text) } // Flush reports the error
	put(head)
	for n := range count {
		put(strings.Join(parts, fmt.Sprint(n)))
	}
	put(foot)
	if err := errors.Join(out.Flush(), file.Close()); err != nil {
		log.Fatal(err)
	}
	return file.Name()
}
