package view

import (
	"fmt"
	"strings"

	"pl0i/internal/engine"
	"pl0i/internal/text/result"
	"pl0i/internal/text/source"
	"pl0i/internal/text/style"
	"pl0i/internal/typed"
)

func nativeView() View {
	return View{
		Name: "native", Summary: "x86-64 machine code", stage: Checked, show: showNative,
		Detail: "Lists the x86-64 instructions that pl0i makes of hot code, under their source lines and with the names of the variables. " +
			"With --bytes it shows how each is encoded, and with --rare also the code for errors and other rare cases. " +
			"With --inline a short routine is copied into its callers, as it is in a run.",
		Example: "while n > 1 do n := n / 2",
		Flags: []Flag{
			{Name: "bytes", Help: "show each instruction's bytes"},
			{Name: "rare", Help: "list the code for errors and other rare cases too"},
			{Name: "inline", Help: "copy short routines into their callers"},
		},
	}
}

// A nativeListing gathers the code of one block after another.
type nativeListing struct {
	*page
	lister *engine.NativeLister
	result.Text
}

func showNative(p *page) (result.Result, error) {
	if _, err := p.survey(); err != nil {
		return nil, err
	}
	globals, l := p.Globals[:len(p.Globals):len(p.Globals)], &nativeListing{page: p}
	for _, entry := range p.Checked {
		globals = append(globals, entry.Declared...)
	}
	err := engine.ListNative(globals, p.options.has("inline"), func(lister *engine.NativeLister) error {
		l.lister = lister
		return l.subject()
	})
	switch {
	case err != nil:
		return nil, err
	case len(l.Pieces) == 0:
		return result.Line(style.Comment, "; there are no statements"), nil
	}
	return &l.Text, nil
}

func (l *nativeListing) subject() error {
	if l.Routine != nil {
		return l.routines([]*typed.Symbol{l.Routine})
	}
	for _, entry := range l.Checked {
		if err := l.routines(entry.Declared); err != nil {
			return err
		}
		stretches, err := l.lister.Entry(entry)
		if err != nil {
			return fmt.Errorf("the statements cannot be shown: %w", err)
		}
		for _, lines := range stretches {
			l.block("main program", lines)
		}
	}
	return nil
}

func (l *nativeListing) routines(symbols []*typed.Symbol) error {
	for _, symbol := range symbols {
		if symbol.Routine == nil || symbol.Routine.Body == nil {
			continue
		}
		if err := l.routines(symbol.Routine.Symbols); err != nil {
			return err
		}
		title := symbol.Kind.String() + " " + symbol.Routine.Name
		lines, err := l.lister.Routine(symbol)
		if err != nil {
			return fmt.Errorf("%s cannot be shown: %w", title, err)
		}
		l.block(title, lines)
	}
	return nil
}

func (l *nativeListing) comment(text string) {
	l.Pieces = append(l.Pieces, result.Piece{Text: text, Role: style.Comment})
}

func (l *nativeListing) block(title string, lines []engine.NativeLine) {
	const longestSource = 200 // characters
	if len(l.Pieces) > 0 {
		l.comment("")
		l.comment("; " + title)
	} else if l.File {
		l.comment("; " + title)
	}
	var shown result.Place
	for i, line := range lines {
		if line.Rare && !l.options.has("rare") {
			l.comment(fmt.Sprintf("; and %d more from %x on, for rare cases", len(lines)-i, line.Address))
			return
		}
		if line.Rare && !lines[i-1].Rare {
			l.comment("; the rare cases")
			shown = result.Place{}
		}
		if _, span := line.Source.Line(line.Span.Start); shown != (result.Place{Source: line.Source, Span: span}) {
			shown = result.Place{Source: line.Source, Span: span}
			l.comment("; " + source.Escape(source.Shorten(strings.TrimSpace(l.written(shown)), longestSource)))
		}
		l.Pieces = append(l.Pieces, result.Piece{Text: l.instruction(line), Place: result.Place{Source: line.Source, Span: line.Span}})
	}
}

// written returns a line of source, less any metacommand before the entry.
func (l *nativeListing) written(line result.Place) string {
	if !l.File && l.Routine == nil && line.Source == l.Entries[0].Source {
		line.Span.Start = min(max(line.Span.Start, l.Entries[0].Span.Start), line.Span.End)
	}
	return line.Source.Slice(line.Span)
}

func (l *nativeListing) instruction(line engine.NativeLine) string {
	text := fmt.Sprintf("%4x  ", line.Address)
	if l.options.has("bytes") {
		text += fmt.Sprintf("%-24x  ", line.Bytes)
	}
	if line.Note == "" {
		return text + line.Text
	}
	return fmt.Sprintf("%s%-36s ; %s", text, line.Text, source.Escape(line.Note))
}
