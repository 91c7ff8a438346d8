// Package command takes a shell command and a program, and gives what the
// command did with it. The command is someone's homework, so each run has a
// limit on its time and its output, and all its processes end with it.
package command

import (
	"cmp"
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"sync"
	"time"

	"pl0i/internal/text/source"
)

// MostOutput is how many bytes a run may put on each stream, and in its listing's file.
const MostOutput = 4 << 20

const (
	programMark, listingMark = "{}", "{out}"
	tick                     = 25 * time.Millisecond
	// Whatever matters in a flood comes before it, and the rest would be slow to search.
	keptOfFlood = 64 << 10
	// A process that has left the group may keep a pipe open for ever.
	lastWords = 200 * time.Millisecond
)

// A Line is a command for the system's shell. In it {} stands for the
// program's file, and {out} for the listing's.
type Line string

// TakesFile reports whether the program is a file, so that standard input is free for its input.
func (l Line) TakesFile() bool { return strings.Contains(string(l), programMark) }

// WritesFile reports whether the listing is a file, and not standard output.
func (l Line) WritesFile() bool { return strings.Contains(string(l), listingMark) }

// An End is how a run ended.
type End uint8

// The ends.
const (
	Exited End = iota
	Crashed
	Hung
	Flooded
)

// A Job is one run.
type Job struct {
	Program, Input string
	Limit          time.Duration
	// Enough, if set, is shown the listing so far whenever it stands still, and may end the run as Hung.
	Enough func(listing string) bool
}

// An Outcome is what a run left. Its texts have plain line ends and no colours().
type Outcome struct {
	Out, Err string
	Listing  string // Out, or what the file {out} holds
	End      End
	Status   int
	Signal   string // of a crash
	Took     time.Duration
}

// Run runs l in the current folder. Its error is the system's or ctx's, and never the command's.
func (l Line) Run(ctx context.Context, job Job) (*Outcome, error) {
	folder, err := os.MkdirTemp("", "pl0i")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(folder)
	program, input, listing := filepath.Join(folder, "t.pl0"), filepath.Join(folder, "input"), filepath.Join(folder, "t.out")
	if err := errors.Join(os.WriteFile(program, []byte(job.Program), 0o644), os.WriteFile(input, []byte(job.Input), 0o644)); err != nil {
		return nil, err
	}
	if !l.TakesFile() {
		input = program
	}
	r := &run{Job: job, flooded: make(chan struct{}, 2)}
	if l.WritesFile() {
		r.file = listing
	}
	script := strings.NewReplacer(programMark, quote(program), listingMark, quote(listing)).Replace(string(l))
	outcome, err := r.do(ctx, script, input)
	if err != nil {
		return nil, err
	}
	read := func(written string) string {
		if outcome.End == Flooded {
			written = written[:min(len(written), keptOfFlood)]
		}
		return plain(ctx, written, folder)
	}
	outcome.Out, outcome.Err = read(r.out.String()), read(r.err.String())
	if outcome.Listing = outcome.Out; l.WritesFile() {
		outcome.Listing = read(r.listing())
	}
	return outcome, nil
}

type run struct {
	Job
	file     string // of the listing, if it has one
	out, err stream
	flooded  chan struct{}
}

func (r *run) do(ctx context.Context, script, input string) (*Outcome, error) {
	stdin, err := os.Open(input)
	if err != nil {
		return nil, err
	}
	defer stdin.Close()
	defer r.out.close()
	defer r.err.close()
	if err := cmp.Or(r.out.open(r.flooded), r.err.open(r.flooded)); err != nil {
		return nil, err
	}
	shell := shellFor(script)
	shell.Stdin, shell.Stdout, shell.Stderr = stdin, r.out.writer, r.err.writer
	start := time.Now()
	endAll, err := startGroup(shell)
	if err != nil {
		return nil, err
	}
	exited := make(chan struct{})
	go func() {
		_ = shell.Wait() // the state says how it ended
		close(exited)
	}()
	outcome := &Outcome{End: r.watch(ctx, exited)}
	endAll()
	<-exited
	outcome.Took, outcome.Status = time.Since(start), shell.ProcessState.ExitCode()
	if outcome.Signal = crashOf(shell.ProcessState); outcome.End == Exited && outcome.Signal != "" {
		outcome.End = Crashed
	}
	return outcome, context.Cause(ctx)
}

// watch waits until the shell exits or passes a limit.
func (r *run) watch(ctx context.Context, exited <-chan struct{}) End {
	limit, ticker := time.NewTimer(r.Limit), time.NewTicker(tick)
	defer limit.Stop()
	defer ticker.Stop()
	for last := ""; ; {
		select {
		case <-exited:
			return Exited
		case <-ctx.Done():
			return Hung
		case <-limit.C:
			return Hung
		case <-r.flooded:
			return Flooded
		case <-ticker.C:
		}
		if info, err := os.Stat(r.file); err == nil && info.Size() > MostOutput {
			return Flooded
		}
		if r.Enough != nil {
			now := r.listing()
			if now == last && r.Enough(now) {
				return Hung
			}
			last = now
		}
	}
}

func (r *run) listing() string {
	if r.file == "" {
		return r.out.String()
	}
	if info, err := os.Stat(r.file); err != nil || !info.Mode().IsRegular() {
		return ""
	}
	file, err := os.Open(r.file)
	if err != nil {
		return ""
	}
	defer file.Close()
	content, _ := io.ReadAll(io.LimitReader(file, MostOutput)) // a part is judged as it is
	return string(content)
}

// A stream keeps what a run writes to a pipe, up to MostOutput.
type stream struct {
	reader, writer *os.File
	drained        chan struct{}
	mutex          sync.Mutex
	text           strings.Builder
}

func (s *stream) open(flooded chan<- struct{}) (err error) {
	if s.reader, s.writer, err = os.Pipe(); err != nil {
		return err
	}
	s.drained = make(chan struct{})
	go func() {
		defer close(s.drained)
		if n, _ := io.CopyN(s, s.reader, MostOutput); n == MostOutput {
			flooded <- struct{}{}
		}
	}()
	return nil
}

func (s *stream) Write(p []byte) (int, error) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	return s.text.Write(p)
}

func (s *stream) String() string {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	return s.text.String()
}

func (s *stream) close() {
	if s.drained == nil {
		return
	}
	s.writer.Close()
	select {
	case <-s.drained:
	case <-time.After(lastWords):
	}
	s.reader.Close()
}

var colours = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile("\x1b\\[[0-9;?]*[A-Za-z]")
})

// plain decodes what a run wrote, and takes out the folder's name, which differs each time.
func plain(ctx context.Context, written, folder string) string {
	if text, err := source.Read(ctx, "", strings.NewReader(written), source.Encoding{}); err == nil {
		written = text.Content
	}
	if strings.Contains(written, "\x1b") {
		written = colours().ReplaceAllString(written, "")
	}
	return strings.ReplaceAll(written, folder+string(filepath.Separator), "")
}
