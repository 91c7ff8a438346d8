package fix

import (
	"context"
	"io"
	"slices"

	"pl0i/internal/ast"
	"pl0i/internal/text/diag"
	"pl0i/internal/text/source"
	"pl0i/parser"
)

// Entry is Offer for the errors of one entry or program, which was read with
// options. Check must return all the errors of an entry, those of its syntax
// too, and leave the session as it is.
func Entry(ctx context.Context, entry *ast.Entry, list diag.List, options parser.Options, check func(context.Context, *ast.Entry) diag.List) diag.List {
	options.Start, options.Steps = entry.Span.Start, false
	return offer(ctx, entry.Source, options, list, func(ctx context.Context, text *source.Text) diag.List {
		if entry.Program {
			mended, err := parser.ProgramContext(ctx, text)
			if err != nil {
				return list
			}
			return slices.Concat(check(ctx, mended), mended.Warnings)
		}
		lines := text.Lines()
		mended, err := parser.Entry(ctx, lines, options)
		if err != nil {
			return list
		}
		all := slices.Concat(check(ctx, mended), mended.Warnings)
		// An edit may end the entry sooner. The rest needs what it declares, so only its syntax is judged.
		for {
			if mended, err = parser.Entry(ctx, lines, parser.Options{Section: mended.Section, Typing: options.Typing}); err == io.EOF {
				return all
			} else if err != nil {
				return list
			}
			all = append(all, mended.Errors...)
		}
	})
}
