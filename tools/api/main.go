// Api holds the public packages to tools/api/released.txt, which lists what a
// release exported: every line of it must still be true. With -update it adds
// today's names to the list.
//
// A type is written with its package's name and not its path, so an internal
// package may move. No program outside the module can name its types.
package main

import (
	"flag"
	"fmt"
	"go/importer"
	"go/token"
	"go/types"
	"log"
	"os"
	"slices"
	"strings"
)

const list = "tools/api/released.txt"

func main() {
	log.SetFlags(0)
	update := flag.Bool("update", false, "add today's names to the list")
	flag.Parse()
	var today []string
	sources := importer.ForCompiler(token.NewFileSet(), "source", nil)
	for _, name := range []string{"eval", "history", "lexer", "meta", "parser", "repl"} {
		pkg, err := sources.Import("pl0i/" + name)
		if err != nil {
			log.Fatal(err)
		}
		for _, name := range pkg.Scope().Names() {
			today = describe(today, pkg.Name()+".", pkg.Scope().Lookup(name))
		}
	}
	released, err := os.ReadFile(list)
	for line := range strings.Lines(string(released)) {
		if !slices.Contains(today, line) {
			err = fmt.Errorf("a release exported this, and it is lost or changed: %s", line)
		}
	}
	if err == nil && *update {
		err = os.WriteFile(list, []byte(strings.Join(today, "")), 0o644)
	}
	if err != nil {
		log.Fatal(err)
	}
}

// describe adds a line for object if it is exported, and one for each of its fields and methods.
func describe(lines []string, prefix string, object types.Object) []string {
	if !object.Exported() {
		return lines
	}
	name, t := prefix+object.Name(), object.Type()
	if constant, ok := object.(*types.Const); ok {
		name += " = " + constant.Val().String()
	}
	if _, isType := object.(*types.TypeName); !isType {
		return append(lines, name+" "+types.TypeString(t, (*types.Package).Name)+"\n")
	}
	if record, ok := t.Underlying().(*types.Struct); ok {
		lines = append(lines, name+" struct\n")
		for field := range record.Fields() {
			lines = describe(lines, name+".", field)
		}
	} else {
		lines = append(lines, name+" "+types.TypeString(t.Underlying(), (*types.Package).Name)+"\n")
	}
	for method := range types.NewMethodSet(types.NewPointer(t)).Methods() {
		lines = describe(lines, name+".", method.Obj())
	}
	return lines
}
