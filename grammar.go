package main

import "github.com/spf13/cobra"

func (a *app) grammarCommands() []*cobra.Command { return nil }
