// Notices takes a platform and a main package, and prints the licence of each
// library that is built into it. It fails on a library whose licence it cannot find.
package main

import (
	"encoding/json"
	"flag"
	"fmt"
	"io"
	"log"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

type library struct{ name, folder string }

func main() {
	log.SetFlags(0)
	npm := flag.String("npm", "", "add the libraries of the npm package in `FOLDER`")
	if flag.Parse(); flag.NArg() != 2 {
		log.Fatal("usage: go run ./tools/notices [-npm FOLDER] SYSTEM/PROCESSOR PACKAGE")
	}
	libraries, err := goLibraries(flag.Arg(0), flag.Arg(1))
	if err == nil && *npm != "" {
		var more []library
		more, err = npmLibraries(*npm)
		libraries = append(libraries, more...)
	}
	if err == nil {
		err = write(os.Stdout, libraries)
	}
	if err != nil {
		log.Fatal(err)
	}
}

func goLibraries(platform, main string) ([]library, error) {
	const format = `{{if eq .ImportPath "runtime"}}Go	{{.Root}}{{end}}{{with .Module}}{{if not .Main}}{{.Path}} {{.Version}}	{{.Dir}}{{end}}{{end}}`
	system, processor, _ := strings.Cut(platform, "/")
	list := exec.Command("go", "list", "-deps", "-f", format, main)
	list.Env, list.Stderr = append(os.Environ(), "CGO_ENABLED=0", "GOOS="+system, "GOARCH="+processor), os.Stderr
	out, err := list.Output()
	var libraries []library
	for _, line := range slices.Compact(slices.Sorted(strings.SplitSeq(string(out), "\n"))) {
		if name, folder, found := strings.Cut(line, "\t"); found {
			libraries = append(libraries, library{name, folder})
		}
	}
	return libraries, err
}

func npmLibraries(folder string) ([]library, error) {
	var lock struct {
		Packages map[string]struct {
			Version string
			Dev     bool
		}
	}
	content, err := os.ReadFile(filepath.Join(folder, "package-lock.json"))
	if err == nil {
		err = json.Unmarshal(content, &lock)
	}
	var libraries []library
	for _, path := range slices.Sorted(maps.Keys(lock.Packages)) {
		if name, installed := strings.CutPrefix(path, "node_modules/"); installed && !lock.Packages[path].Dev {
			libraries = append(libraries, library{name + " " + lock.Packages[path].Version, filepath.Join(folder, path)})
		}
	}
	return libraries, err
}

func write(w io.Writer, libraries []library) error {
	var out strings.Builder
	out.WriteString("pl0i is built with the libraries below. Each is followed by its licence.\n")
	for _, l := range libraries {
		text, err := l.licence()
		if err != nil {
			return err
		}
		fmt.Fprintf(&out, "\n%s\n%s\n\n%s\n", l.name, strings.Repeat("=", len(l.name)), strings.TrimSpace(text))
	}
	_, err := io.WriteString(w, out.String())
	return err
}

var licenceName = regexp.MustCompile(`(?i)^(licen[cs]e|copying|notice|patents)`)

// licence joins the library's own files, or else uses what is known of it.
func (l library) licence() (string, error) {
	entries, err := os.ReadDir(l.folder)
	var texts []string
	for _, entry := range entries {
		if err == nil && licenceName.MatchString(entry.Name()) && !entry.IsDir() {
			var content []byte
			content, err = os.ReadFile(filepath.Join(l.folder, entry.Name()))
			texts = append(texts, string(content))
		}
	}
	switch {
	case err != nil || len(texts) > 0:
		return strings.Join(texts, "\n"), err
	case strings.HasPrefix(l.name, "@viz-js/viz "):
		return vizNotice, nil
	}
	return "", fmt.Errorf("%s has no licence file in %s", l.name, l.folder)
}

// Viz.js is published with no licence file, and holds two other programs.
const vizNotice = `Viz.js is copyright (c) Michael Daines, under the MIT licence, whose text stands
with other libraries in this file. Its source is at https://github.com/mdaines/viz-js.

It holds two programs in object code:

Graphviz is under the Eclipse Public License, https://graphviz.org/license/.
Its source is at https://graphviz.org/download/source/.

Expat is under the MIT licence. Its source and its copyright notice are at
https://libexpat.github.io.`
