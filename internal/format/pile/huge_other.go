//go:build !linux

package pile

func preferHugePages[T Number]([]T) {}
