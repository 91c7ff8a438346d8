package lab

import (
	"context"
	_ "embed"

	"pl0i/internal/text/source"
)

// builtinName stands for PL/0's grammar. A file of that name is "./pl0".
const builtinName = "pl0"

//go:embed pl0.grammar
var builtinGrammar string

// A FileReader is a front end's way to read a file.
type FileReader func(ctx context.Context, path string) (*source.Text, error)

// Open sets File, and Second if there are two paths.
func (c *Call) Open(paths []string, read FileReader) (err error) {
	if paths[0] == builtinName {
		c.File = &source.Text{Name: builtinName, FirstLine: 1, Content: builtinGrammar}
	} else if c.File, err = read(c.Context, paths[0]); err != nil {
		return err
	}
	if len(paths) > 1 {
		c.Second, err = read(c.Context, paths[1])
	}
	return err
}
