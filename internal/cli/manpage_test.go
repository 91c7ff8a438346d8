package cli

import (
	"flag"
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

var update = flag.Bool("update", false, "rewrite docs/pl0i.1")

func TestManPageMatchesTheCommandLine(t *testing.T) {
	const path = "docs/pl0i.1"
	want := manPage(new(app).rootCommand())
	if *update {
		require.NoError(t, os.WriteFile(path, []byte(want), 0o644))
	}
	page, err := os.ReadFile(path)
	require.NoError(t, err)
	assert.Equal(t, want, string(page), "make docs rewrites it")
}

func manPage(root *cobra.Command) string {
	var page strings.Builder
	fmt.Fprintf(&page, `.\" -*- coding: utf-8 -*-
.\" Made from the help texts. Rewrite it with: make docs
.TH PL0I 1 "" pl0i
.SH NAME
pl0i \- %s
.SH SYNOPSIS
.B pl0i
[\fIFILE\fR] [\fIflags\fR]
.br
.B pl0i
\fICOMMAND\fR ...
.SH DESCRIPTION
`, root.Short)
	describe(&page, root)
	page.WriteString(".SH COMMANDS\n")
	describeEach(&page, root.Commands())
	page.WriteString(`.SH EXIT STATUS
0 if all went well; 1 for an error in the program or grammar, or a time-out;
2 for a wrong command line or a file that cannot be read; 130 when interrupted.
.SH ENVIRONMENT
.TP
.B NO_COLOR
Turns colours off.
.TP
.BR VISUAL ", " EDITOR
The editor for :edit.
.TP
.B XDG_STATE_HOME
Its folder pl0i keeps the history and the journals for \-\-resume.
`)
	return page.String()
}

func describeEach(page *strings.Builder, commands []*cobra.Command) {
	for _, command := range commands {
		fmt.Fprintf(page, ".SS %s\n", roff(strings.TrimSuffix(command.UseLine(), " [flags]")))
		describe(page, command)
		describeEach(page, command.Commands())
	}
}

func describe(page *strings.Builder, command *cobra.Command) {
	text := command.Long
	if text == "" {
		text = command.Short + "."
	}
	fmt.Fprintln(page, roff(text))
	command.LocalFlags().VisitAll(func(f *pflag.Flag) {
		name := "--" + f.Name
		if f.Shorthand != "" {
			name = "-" + f.Shorthand + ", " + name
		}
		value, usage := pflag.UnquoteUsage(f)
		fmt.Fprintf(page, ".TP\n\\fB%s\\fR \\fI%s\\fR\n%s\n", roff(name), roff(value), roff(usage))
	})
	if command.Example != "" {
		fmt.Fprintf(page, ".PP\n.nf\n%s\n.fi\n", roff(command.Example))
	}
}

func roff(text string) string {
	return strings.NewReplacer(`\`, `\e`, "-", `\-`, "'", `\(aq`, "\n.", "\n\\&.").Replace(text)
}
