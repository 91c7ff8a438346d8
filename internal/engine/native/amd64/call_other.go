//go:build !amd64

package amd64

func caller() func(uintptr) { return nil }
