// Pl0i is a conversational interpreter of PL/0. Its commands are in internal/cli.
package main

import (
	"os"

	"pl0i/internal/cli"
)

var release string // set by the Makefile, from git

func main() { os.Exit(cli.Run(os.Args[1:], release)) }
