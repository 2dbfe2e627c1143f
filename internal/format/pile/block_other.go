//go:build !unix

package pile

type block[T any] struct{ numbers []T }

func newBlock[T any](length int) block[T] { return block[T]{make([]T, length)} }

func (block[T]) free() {}
