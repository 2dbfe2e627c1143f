//go:build !linux

package pile

func preferHugePages[T any]([]T) {}
