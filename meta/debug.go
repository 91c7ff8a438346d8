package meta

func debugCommands() []command { return nil }
