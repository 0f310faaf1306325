package place

import (
	"fmt"
	"os"
	"time"
)

var debugOn, debugStart = os.Getenv("DEBUG") != "", time.Now()

func debugf(f string, a ...any) {
	if debugOn {
		fmt.Fprintf(os.Stderr, "%6.2f "+f, append([]any{time.Since(debugStart).Seconds()}, a...)...)
	}
}
