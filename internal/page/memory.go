package page

import (
	"context"
	"fmt"
	"sync"

	"pl0i/internal/pcode/debugger"
	"pl0i/internal/runtime/textio"
	"pl0i/internal/script/rehearse"
	"pl0i/internal/text/result"
	"pl0i/internal/text/source"
)

const (
	mostSteps     = 20_000
	mostFrames    = 40 // and as many blocks of the heap
	mostPrinted   = 64 << 10
	recordingRoom = 64 << 20 // bytes
)

// memory is a run that has been made once under the debugger, so that its
// length is known and any step of it can be gone to.
type memory struct {
	mu       sync.Mutex
	debugger *debugger.Debugger
	text     *excerpt
	step     string // the debugger's command
	printed  printed
}

// printed is a program's output, with the step that wrote each piece.
type printed struct {
	step   func() int // nil once the run is recorded
	text   []byte
	pieces []struct{ step, end int }
}

func (p *printed) Write(text []byte) (int, error) {
	if p.step != nil && len(p.text) < mostPrinted {
		p.text = append(p.text, text...)
		p.pieces = append(p.pieces, struct{ step, end int }{p.step(), len(p.text)})
	}
	return len(text), nil
}

func (p *printed) upTo(step int) string {
	end := 0
	for i := 0; i < len(p.pieces) && p.pieces[i].step <= step; i++ {
		end = p.pieces[i].end
	}
	return source.EscapeLines(string(p.text[max(0, end-tailBytes):end]))
}

type subject struct {
	file
	Input        string `json:"input"`
	Instructions bool   `json:"instructions"` // a step is one of them, and not a statement
}

type recording struct {
	Source []span `json:"source"`
	First  int    `json:"first"`
	Last   int    `json:"last"`
	Cut    bool   `json:"cut,omitzero"`  // the run goes on after Last
	Heap   bool   `json:"heap,omitzero"` // is used
	Error  []span `json:"error,omitempty"`
}

func (m *memory) record(ctx context.Context, s subject) recording {
	m.mu.Lock()
	defer m.mu.Unlock()
	if ctx.Err() != nil { // a later recording may have been quicker to get the lock
		return recording{}
	}
	m.debugger, m.text, m.step, m.printed = nil, wholeExcerpt(s.text()), "step", printed{}
	if s.Instructions {
		m.step = "stepi"
	}
	d, err := m.start(ctx, s)
	if err != nil {
		return recording{Source: []span{}, Error: errorSpans(err)}
	}
	m.debugger, m.printed.step = d, d.Step
	_ = d.Do(ctx, fmt.Sprint(m.step, " ", mostSteps)) // the snapshot holds a runtime error
	m.printed.step = nil
	end := d.Snapshot(0)
	return recording{Source: colour(ctx, s.file), First: end.Earliest, Last: end.Step, Heap: len(end.Blocks)+end.MoreBlocks > 0, Cut: !end.Ended && end.Error == ""}
}

func (m *memory) start(ctx context.Context, s subject) (*debugger.Debugger, error) {
	if len(s.Text) > longestSource {
		return nil, errTooLong
	}
	stages, err := rehearse.Stages(ctx, rehearse.NewShell(source.Encoding{}), s.text())
	if err != nil {
		return nil, err
	}
	output := textio.NewOutput(&m.printed)
	output.Eager = true
	return debugger.Start(ctx, debugger.Subject{Stages: stages}, debugger.Config{
		Input: &textio.Input{Lines: fileText("<input>", s.Input).Lines()}, Output: output, MaxMemory: recordingRoom, Quiet: true,
		Show:  func(result.Result) error { return nil },
		Limit: func(ctx context.Context) (context.Context, context.CancelFunc) { return ctx, func() {} },
	})
}

type moment struct {
	debugger.Snapshot
	At     *extent `json:"at,omitempty"`
	Output string  `json:"output"`
}

func (m *memory) seek(ctx context.Context, step int) *moment {
	m.mu.Lock()
	defer m.mu.Unlock()
	d := m.debugger
	if d == nil || ctx.Err() != nil {
		return nil
	}
	// A step that was cut short would shift all after it. The last is made
	// forwards and alone, so that the snapshot has what it changed.
	whole := context.WithoutCancel(ctx)
	for _, to := range []int{max(step-1, 0), step} {
		if distance := to - d.Step(); distance < 0 {
			_ = d.Do(whole, fmt.Sprint("back ", -distance)) // it has nothing to fail at
		} else if distance > 0 {
			_ = d.Do(whole, fmt.Sprint(m.step, " ", distance)) // the snapshot holds a runtime error
		}
	}
	now := d.Snapshot(mostFrames)
	if step == 0 {
		now.Changes = nil
	}
	return &moment{now, m.text.find(now.Place), m.printed.upTo(now.Step)}
}
