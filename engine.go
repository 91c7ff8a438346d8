package main

import (
	"errors"

	"github.com/spf13/pflag"

	"pl0i/internal/pcode"
)

func addEngineFlag(flags *pflag.FlagSet, pMachine *bool) {
	flags.Func("engine", "run on `ENGINE`: register (the default) or pcode", func(name string) error {
		if name != "register" && name != "pcode" {
			return errors.New("the engines are register and pcode")
		}
		*pMachine = name == "pcode"
		return nil
	})
}

// addStyleFlag leaves style nil if none is named.
func addStyleFlag(flags *pflag.FlagSet, style **pcode.Style) {
	flags.Func("style", "take p-code to be in `STYLE`: kiv or wirth", func(name string) error {
		named, err := pcode.StyleNamed(name)
		*style = &named
		return err
	})
}
