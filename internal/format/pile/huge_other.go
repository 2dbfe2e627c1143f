//go:build !linux

package pile

func preferHugePages([]byte) {}
