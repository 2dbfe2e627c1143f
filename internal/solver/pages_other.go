//go:build !linux || purego

package solver

func mapPages[T any]([]T) {}

func preferHugePages[T any]([]T) {}
