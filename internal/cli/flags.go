package cli

import (
	"errors"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/pflag"

	"pl0i/internal/engine"
	"pl0i/internal/pcode"
)

// limits are the flags of every command that runs a program.
type limits struct {
	timeout time.Duration
	memory  int64
}

func (l *limits) addFlags(flags *pflag.FlagSet) {
	flags.Func("timeout", "stop an entry or program after `D`, such as 2s or 500ms", l.setTimeout)
	flags.Func("max-memory", "let store, stack and strings take `N`, such as 64MiB (default 1GiB)", l.setMemory)
}

func (l *limits) setTimeout(text string) (err error) {
	if _, err := strconv.ParseFloat(text, 64); err == nil {
		text += "s"
	}
	if l.timeout, err = time.ParseDuration(text); err != nil || l.timeout < 0 {
		return errors.New("write a time such as 2s or 500ms")
	}
	return nil
}

// setMemory takes bytes, or K, M or G in any usual spelling, as powers of 1024.
func (l *limits) setMemory(text string) error {
	number := strings.TrimRight(strings.ToLower(text), "kmgib ")
	unit := strings.TrimSuffix(strings.TrimSuffix(strings.TrimSpace(strings.ToLower(text)[len(number):]), "b"), "i")
	shift, known := map[string]int{"": 0, "k": 10, "m": 20, "g": 30}[unit]
	size, err := strconv.ParseFloat(number, 64)
	if size *= float64(int64(1) << shift); err != nil || !known || !(size >= 1024 && size <= engine.MaxLimit) {
		return errors.New("write a size from 1KiB to 4GiB, such as 64MiB")
	}
	l.memory = int64(size)
	return nil
}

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
