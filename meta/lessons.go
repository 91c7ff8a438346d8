package meta

func lessonCommands() []command { return nil }
