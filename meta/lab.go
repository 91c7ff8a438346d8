package meta

func labCommands() []command { return nil }
