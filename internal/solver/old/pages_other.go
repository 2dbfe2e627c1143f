//go:build !linux || purego

package old

func mapPages[T any]([]T) {}

func preferHugePages[T any]([]T) {}
