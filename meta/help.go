package meta

import (
	"fmt"
	"strings"

	"pl0i/internal/source"
)

func helpCommands() []command {
	return []command{
		{
			name: "help", usage: "[TOPIC]", takes: aTopic, run: help, summary: "this list, or one topic",
			detail: "Lists the commands, or explains one.", example: ":help trace",
		},
		{
			name: "quit", run: func(*call) error { return ErrQuit }, summary: "leave",
			detail: `Ends the conversation. So do Ctrl-D, "exit" and "quit".`, example: ":quit",
		},
	}
}

func help(c *call) error {
	if topic, span := c.word(); topic != "" {
		found, ok := findCommand(strings.TrimPrefix(topic, ":"))
		if !ok {
			return c.errorAt(span, "there is no help on %s", source.Quote(topic)).Err()
		}
		return c.println(fmt.Sprintf(":%s %s\n%s\n\n%s", found.name, found.usage, found.detail, found.example))
	}
	var out strings.Builder
	for _, row := range commands() {
		fmt.Fprintf(&out, "%-36s %s\n", ":"+row.name+" "+row.usage, row.summary)
	}
	return c.println(strings.TrimSuffix(out.String(), "\n"))
}
