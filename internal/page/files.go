package page

import (
	"bytes"
	"context"
	"errors"
	"strings"

	"pl0i/history"
	"pl0i/internal/check"
	"pl0i/internal/dialogue"
	"pl0i/internal/pcode"
	"pl0i/internal/pcode/pmachine"
	"pl0i/internal/script"
	"pl0i/internal/script/rehearse"
	"pl0i/internal/text/source"
	"pl0i/internal/typed"
	"pl0i/internal/view"
	"pl0i/parser"
)

// A need is something that only the person can give. The conversation waits for the reply.
type need struct {
	What string `json:"what"` // "file", "name" or "edit"
	Text string `json:"text"` // the file's path, or what to edit
}

type reply struct {
	Content []byte `json:"content"`
	Refusal string `json:"refusal"`
}

func (h *host) reply(r reply) {
	select {
	case h.replies <- r:
	default:
	}
}

func (h *host) obtain(ctx context.Context, n need) ([]byte, error) {
	select {
	case <-h.replies: // to a need that was stopped
	default:
	}
	h.tell("need", n)
	select {
	case r := <-h.replies:
		if r.Refusal != "" {
			return nil, errors.New(r.Refusal)
		}
		return r.Content, nil
	case <-ctx.Done():
		return nil, context.Cause(ctx)
	}
}

// chooseFile returns the argument for a ":load" that has none, if the person picks a file.
func (h *host) chooseFile(ctx context.Context) string {
	name, err := h.obtain(ctx, need{What: "name"})
	if err != nil {
		return ""
	}
	return " " + string(name)
}

func (h *host) readFile(ctx context.Context, path string) (*source.Text, error) {
	content, err := h.obtain(ctx, need{"file", path})
	if err != nil {
		return nil, &source.ReadError{Name: path, Err: err}
	}
	return source.Read(ctx, path, bytes.NewReader(content), source.Encoding{})
}

type file struct {
	Name string `json:"name"`
	Text string `json:"text"`
}

func (h *host) writeFile(path, content string) error {
	h.tell("download", file{path, content})
	return nil
}

func (h *host) edit(ctx context.Context, text string) (string, error) {
	edited, err := h.obtain(ctx, need{"edit", text})
	return string(edited), err
}

// load also takes a listing, since a page has no command line to run one from.
func (h *host) load(ctx context.Context, text *source.Text) error {
	if !pcode.IsListing(text) {
		return dialogue.Runner(h.shell).Load(ctx, text)
	}
	program, err := pcode.Parse(ctx, text, nil)
	if err != nil {
		return err
	}
	machine := pmachine.New(pmachine.Options{Input: h.shell.Input, Output: h.shell.Output, MaxMemory: maxMemory})
	machine.Load(program)
	return machine.Run(ctx, nil)
}

// linesOf returns what a person would type for an errand.
func (h *host) linesOf(ctx context.Context, e errand) string {
	if e.File == "" {
		return strings.TrimRight(e.Text, "\n")
	}
	if h.clashes(ctx, fileText(e.File, e.Text)) {
		return ":reset\n:load " + e.File
	}
	return ":load " + e.File
}

// clashes reports whether text is a correct program that the session would refuse, or print otherwise.
func (h *host) clashes(ctx context.Context, text *source.Text) bool {
	if !parser.IsProgram(text) {
		return false
	}
	alone, err := rehearse.Subject(ctx, rehearse.NewShell(source.Encoding{}), text, view.Checked)
	if err != nil {
		return false
	}
	return h.shell.Output.Pascal && !alone.Pascal ||
		h.shell.Session.Preview(parser.Program(text), check.Options{Context: ctx}, func(*typed.Entry) error { return nil }) != nil
}

func fileText(name, content string) *source.Text {
	return &source.Text{Name: name, FirstLine: 1, Content: content}
}

// script returns the session as ":save" would write it, or "" if it is empty.
func (h *host) script(context.Context, struct{}) string {
	var out strings.Builder
	if count, _ := history.WriteSession(&out, script.Separated(h.shell.Session.Accepted())); count == 0 {
		return ""
	}
	return out.String()
}

type upload struct {
	Name    string `json:"name"`
	Content []byte `json:"content"`
}

type decoded struct {
	Text  string `json:"text"`
	Error string `json:"error,omitzero"`
}

// decode reads a file for the editor, as ":load" would.
func decode(ctx context.Context, u upload) decoded {
	text, err := source.Read(ctx, u.Name, bytes.NewReader(u.Content), source.Encoding{})
	if err != nil {
		return decoded{Error: err.Error()}
	}
	return decoded{Text: text.Content}
}
