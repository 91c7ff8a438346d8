package meta

// A currentGrammar is the grammar that ":grammar" builds and works on.
type currentGrammar struct{}

func labCommands() []command { return nil }
