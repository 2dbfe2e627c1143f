//go:build !unix

package pile

type block[T Number] struct{ numbers []T }

func newBlock[T Number](length int) block[T] { return block[T]{make([]T, length)} }

func (block[T]) free() {}
