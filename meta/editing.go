package meta

func editingCommands() []command { return nil }
