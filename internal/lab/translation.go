package lab

func translationCommands() []Command { return nil }
