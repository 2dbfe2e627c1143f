//go:build !linux || purego

package work

func mapPages[T any]([]T) {}

func preferHugePages[T any]([]T) {}
