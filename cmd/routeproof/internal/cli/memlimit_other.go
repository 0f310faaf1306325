//go:build !linux

package cli

// memoryLimit returns 0, for unknown.
func memoryLimit() int64 { return 0 }
