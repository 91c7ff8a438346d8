package view

import (
	"fmt"
	"slices"
	"strings"
)

// A Flag is an option of a view.
type Flag struct {
	Name, Help string
	Values     []string // that it takes; none for a switch
	Excludes   string   // another flag
}

// Flag returns the one of v.Flags that has the name.
func (v View) Flag(name string) Flag {
	return v.Flags[slices.IndexFunc(v.Flags, func(flag Flag) bool { return flag.Name == name })]
}

// Options holds the value of each flag that was given. A switch has any value.
type Options map[string]string

// Set notes that flag was given, or says why it cannot be.
func (o Options) Set(flag Flag, value string) error {
	value = strings.ToLower(value)
	if flag.Values != nil && !slices.Contains(flag.Values, value) {
		return fmt.Errorf("--%s takes %s", flag.Name, strings.Join(flag.Values, " or "))
	}
	if o.has(flag.Excludes) {
		return fmt.Errorf("--%s and --%s do not go together", flag.Excludes, flag.Name)
	}
	o[flag.Name] = value
	return nil
}

func (o Options) has(flag string) bool {
	_, given := o[flag]
	return given
}
