package amd64

func call(address uintptr)

func caller() func(uintptr) { return call }
