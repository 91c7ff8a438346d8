package meta

import (
	"strings"

	"pl0i/internal/runtime/heap"
)

func heapCommands() []command {
	return []command{{
		name: "heap", usage: "[--dot | leaks | collect | fit NAME]", takes: aWord, run: useHeap, summary: "the blocks that new has made",
		options: []string{"--dot", "leaks", "collect", "fit"},
		detail: `Draws the heap: each block and each hole, with what points to it. With --dot it writes a graph for Graphviz. ` +
			`"leaks" lists the garbage, which is the blocks that no variable reaches, and "collect" frees it by mark and sweep. ` +
			`"fit" chooses how a new block finds its hole: ` + strings.Join(heap.FitNames(), ", ") + ".",
		example: "var p: ^integer\nnew(p); new(p)\n:heap",
	}}
}

func useHeap(c *call) error {
	word, span := c.word()
	name, nameSpan := c.word()
	show := c.shower(c.ctx)
	switch word = strings.ToLower(word); {
	case c.arguments() != "" || name != "" && word != "fit" || word != "" && c.has("--dot"):
		return c.usageError(span.To(c.rest), "it does one thing at a time")
	case c.has("--dot"):
		return show(c.Session.Heap(true).Graph(-1))
	case word == "":
		return show(c.Session.Heap(true).Table())
	case word == "leaks":
		return show(c.Session.Heap(true).Leaks())
	case word == "collect":
		steps, err := c.Session.Collect(c.text, c.name)
		if err != nil {
			return err
		}
		return show(steps)
	case word != "fit":
		return c.unknownOption(word, span)
	}
	fit, err := heap.ParseFit(strings.ToLower(name))
	if err != nil {
		return c.errorAt(nameSpan, "%v", err).Err()
	}
	if err := c.Session.SetFit(fit); err != nil {
		return err
	}
	return c.confirm("new blocks now go by %s fit", fit)
}
