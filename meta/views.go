package meta

func viewCommands() []command { return nil }
