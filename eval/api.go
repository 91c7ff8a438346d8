// Package eval is the session: a symbol table, a store, and the entries that made them.
//
// A program that embeds pl0i, such as a grader, needs [New], [Session.Eval],
// [Session.Variable] and [Diagnostics]. What else is exported serves pl0i's own
// front ends, and deals in types that are internal to the module.
//
// An entry is checked and run as a transaction: it happens whole or not at all.
// Each change to the symbol table leaves its inverse in the open transaction,
// and the engine keeps the old copy of each page that it changes. After an
// error both are applied at once. After success they are kept, and ":undo"
// applies them later. An entry that only looked leaves nothing to undo.
//
// A name may be declared again. The routines that use it are then checked again
// from their syntax trees, so a corrected procedure takes effect in its callers.
// If one of them no longer checks, the entry that broke it is refused.
package eval

import (
	"cmp"
	"context"
	"io"
	"slices"
	"strings"

	"pl0i/internal/ast"
	"pl0i/internal/engine"
	"pl0i/internal/runtime/heap"
	"pl0i/internal/runtime/textio"
	"pl0i/internal/script"
	"pl0i/internal/text/diag"
	"pl0i/internal/text/source"
	"pl0i/internal/typed"
	"pl0i/internal/typed/types"
	"pl0i/parser"
)

// Options configure a session. The zero value has no input and drops the output.
type Options struct {
	Input     io.Reader // what "?" and "read" take
	Output    io.Writer // what the entries print
	MaxMemory int64     // bytes for store, stack and strings; 1 GiB unless above 0, and 4 GiB at most
}

// New returns an empty session. A session must not be used by two goroutines at once.
func New(options Options) *Session {
	stream := source.NewStream(cmp.Or[io.Reader](options.Input, strings.NewReader("")), source.Encoding{})
	output := textio.NewOutput(cmp.Or(options.Output, io.Discard))
	stream.BeforeWait = func() { _ = output.Flush() } // Eval's own flush reports the error
	return Attach(&textio.Input{Lines: source.NewLines("<input>", 1, stream.ReadLine)}, output, max(0, options.MaxMemory))
}

// Eval runs text. If its last token is a dot it is a program, which is checked
// whole and is one entry; a saved session is one transaction. Otherwise its
// entries run in turn, up to the first that fails.
//
// A failed entry changes nothing, and cancelling ctx makes the
// running one fail with an error that wraps the cause. Metacommands are errors,
// so the text can reach no file.
func (s *Session) Eval(ctx context.Context, text string) error {
	decoded, err := source.Read(ctx, "<text>", strings.NewReader(text), source.Encoding{})
	if err == nil {
		run := func(ctx context.Context, entry *ast.Entry) error {
			return s.Advise(ctx, entry, s.ParserOptions(), s.Run(ctx, entry, Probes{}))
		}
		err = script.Walker{Session: embedded{s}, Entry: run, Command: embedded{s}.command}.File(ctx, decoded)
	}
	return cmp.Or(err, s.output.Flush())
}

// Configure chooses between the portable engine and native code, and the heap's
// strategy, which Reset goes back to. It comes before the first entry.
func (s *Session) Configure(backend engine.Backend, fit heap.Fit) {
	s.machine.SetBackend(backend)
	if s.fit = fit; fit != heap.Quick {
		store := s.machine.Heap()
		store.SetFit(fit)
		store.Mark() // so that no rollback goes back past it
		store.Forget(1)
	}
}

// embedded is a session with no metacommands round it.
type embedded struct{ *Session }

func (embedded) IsCommand(line string) bool { return parser.IsCommand(line) }

// command refuses all but those that a saved session can hold, which reach no file.
func (s embedded) command(ctx context.Context, r script.Reader, line string) error {
	text, whole := r.Line(line), source.Span{End: len(line)}
	refusal := diag.Errorf(diag.Command, text, whole, "a metacommand needs the pl0i command; Eval takes only PL/0").Err()
	if _, err := r.Lines.Next(ctx); err != nil || !s.loading {
		return cmp.Or(err, refusal)
	}
	if line == collectCommand {
		_, err := s.Collect(text, whole)
		return err
	}
	if fit, err := heap.ParseFit(strings.TrimPrefix(line, fitCommand)); err == nil {
		return s.SetFit(fit)
	}
	names, drops := strings.CutPrefix(line, ":drop ")
	var symbols []*typed.Symbol
	for words := strings.Fields(names); len(words) > 0; {
		found, length := s.LookupAll(words[0]), 1
		if len(words) > 1 && len(s.LookupAll(words[0]+" "+words[1])) > 0 { // as "operator +"
			found, length = s.LookupAll(words[0]+" "+words[1]), 2
		}
		words = words[length:]
		symbols, drops = append(symbols, found...), drops && len(found) > 0
	}
	if !drops {
		return refusal
	}
	return s.Drop(symbols)
}

// A Value is what a variable held when it was read.
type Value struct {
	t       *types.Type
	integer int64
	real    float64
	text    string
}

// Variable returns the value of a global variable, whose name is looked up as in an entry.
func (s *Session) Variable(name string) (Value, bool) {
	symbol := s.Lookup(name)
	if symbol == nil || symbol.Kind != typed.Variable {
		return Value{}, false
	}
	d := s.Datum(symbol)
	if !d.Type.Scalar() {
		return Value{t: d.Type, text: strings.Join(slices.Collect(d.Pieces()), "")}, true
	}
	scalar := d.Scalar()
	value := Value{t: d.Type, real: scalar.Real, text: d.Type.Format(scalar)}
	if d.Type == types.Integer {
		value.integer = scalar.Int
	}
	return value, true
}

// String returns the value, of any type, as "!" prints it.
func (v Value) String() string { return v.text }

// Int returns the value if it is an integer.
func (v Value) Int() (n int64, ok bool) { return v.integer, v.t == types.Integer }

// Real returns the value if it is a real.
func (v Value) Real() (x float64, ok bool) { return v.real, v.t == types.Real }

// Bool returns the value if it is a boolean.
func (v Value) Bool() (b, ok bool) {
	ok = v.t == types.Boolean
	return ok && v.text == "true", ok
}

// A Diagnostic is an error or warning in PL/0 text. Lines and columns count
// from 1, columns in characters, and the end is just past the last character.
type Diagnostic struct {
	File      string `json:"file"`
	Line      int    `json:"line"`
	Column    int    `json:"column"`
	EndLine   int    `json:"endLine"`
	EndColumn int    `json:"endColumn"`
	Severity  string `json:"severity"` // "error" or "warning"
	Kind      string `json:"kind"`     // "lexical", "syntax", "name", "type", "runtime" or "command"
	Message   string `json:"message"`
	Hint      string `json:"hint"`
	Fix       []Edit `json:"fix,omitempty"` // that has been tried, and removes it
}

// An Edit puts Text in the place of some of the source, which may be none.
type Edit struct {
	Line      int    `json:"line"`
	Column    int    `json:"column"`
	EndLine   int    `json:"endLine"`
	EndColumn int    `json:"endColumn"`
	Text      string `json:"text"`
}

// Diagnostics returns the mistakes that an error from Eval reports, in the
// order of the text. There are none in a failure to read or write.
func Diagnostics(err error) []Diagnostic {
	var all []Diagnostic
	for _, d := range diag.From(err) {
		out := Diagnostic{File: d.Source.Name, Severity: "error", Kind: string(d.Kind), Message: d.Message, Hint: d.Hint}
		if d.Warning {
			out.Severity = "warning"
		}
		out.Line, out.Column = d.Source.Position(d.Span.Start)
		out.EndLine, out.EndColumn = d.Source.Position(d.Span.End)
		for _, e := range d.Fix {
			edit := Edit{Text: e.Text}
			edit.Line, edit.Column = d.Source.Position(e.Span.Start)
			edit.EndLine, edit.EndColumn = d.Source.Position(e.Span.End)
			out.Fix = append(out.Fix, edit)
		}
		all = append(all, out)
	}
	return all
}
