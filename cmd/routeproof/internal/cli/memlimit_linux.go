package cli

import (
	"math"
	"os"
	"strconv"
	"strings"
	"syscall"
)

// memoryLimit returns the most memory that the process can have: the least of
// the machine's, its container's and its own limit on data.
func memoryLimit() int64 {
	least := uint64(math.MaxInt64)
	var machine syscall.Sysinfo_t
	if syscall.Sysinfo(&machine) == nil {
		least = min(least, uint64(machine.Totalram)*uint64(machine.Unit)) //nolint:unconvert // It has 32 bits on some systems.
	}
	var own syscall.Rlimit
	if syscall.Getrlimit(syscall.RLIMIT_DATA, &own) == nil {
		least = min(least, own.Cur)
	}
	for _, path := range [...]string{"/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes"} {
		text, _ := os.ReadFile(path) // Without the file, there is no limit.
		if bytes, err := strconv.ParseUint(strings.TrimSpace(string(text)), 10, 63); err == nil {
			least = min(least, bytes)
		}
	}
	return int64(least)
}
