package lab

func analysisCommands() []Command { return nil }
