package main

import (
	"bytes"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"time"
)

// output runs a command and returns what it printed.
func output(command ...string) ([]byte, error) {
	var stderr bytes.Buffer
	cmd := exec.Command(command[0], command[1:]...)
	cmd.Stderr = &stderr
	out, err := cmd.Output()
	if err != nil {
		return nil, fmt.Errorf("%s: %w\n%s", strings.Join(command, " "), err, &stderr)
	}
	return out, nil
}

// build makes a program once, by the command that recipe returns for its path.
func (b *bench) build(name string, recipe func(path string) []string) (string, error) {
	if b.built[name] == "" {
		path := filepath.Join(b.scratch, name)
		if runtime.GOOS == "windows" {
			path += ".exe"
		}
		if _, err := output(recipe(path)...); err != nil {
			return "", err
		}
		b.built[name] = path
	}
	return b.built[name], nil
}

// routeproof returns the path of the program under test.
func (b *bench) routeproof() (string, error) {
	if b.program != "" {
		return b.program, nil
	}
	return b.build("routeproof", func(path string) []string { return []string{"go", "build", "-o", path, "./cmd/routeproof"} })
}

// compile builds a C++ driver of bench/peers for this processor.
func (b *bench) compile(name string, libraries ...string) (string, error) {
	path, err := b.build(name, func(path string) []string {
		return append([]string{"g++", "-O3", "-march=native", "-DNDEBUG", "-std=c++17", "-o", path, "bench/peers/" + name + ".cpp"}, libraries...)
	})
	if err != nil {
		return "", fmt.Errorf("%w: it needs g++, liblemon-dev and libboost-graph-dev: %w", errSkipped, err)
	}
	return path, nil
}

// A footprint is what a whole process took.
type footprint struct {
	seconds float64
	memory  int64 // peak resident bytes; 0 if the system does not say
}

// measure runs routeproof with its output discarded, and returns the best of that many runs.
func (b *bench) measure(runs int, args ...string) (best footprint, err error) {
	program, err := b.routeproof()
	if err != nil {
		return best, err
	}
	for run := range runs {
		f, err := meterCommand(append([]string{program}, args...))
		if err != nil {
			return best, err
		}
		if run == 0 || f.seconds < best.seconds {
			best = f
		}
	}
	return best, nil
}

func meterCommand(command []string) (f footprint, err error) {
	self, err := os.Executable()
	if err != nil {
		return f, err
	}
	cmd := exec.Command(self, command...)
	cmd.Env, cmd.Stderr = append(os.Environ(), meterVariable+"=1"), os.Stderr
	out, err := cmd.Output()
	if err != nil {
		return f, fmt.Errorf("%s: %w", strings.Join(command, " "), err)
	}
	_, err = fmt.Sscan(string(out), &f.seconds, &f.memory)
	return f, err
}

// meterVariable makes this program a small go-between that measures a command.
// Linux counts a parent's memory in its child's peak, so the parent must be small.
const meterVariable = "ROUTEPROOF_BENCH_METER"

func meter(command []string) (exitCode int) {
	var stderr bytes.Buffer
	cmd := exec.Command(command[0], command[1:]...)
	cmd.Stderr = &stderr
	start := time.Now()
	if err := cmd.Run(); err != nil {
		_, _ = io.Copy(os.Stderr, &stderr)
		fmt.Fprintln(os.Stderr, err)
		return 1
	}
	fmt.Println(time.Since(start).Seconds(), peakMemory(cmd.ProcessState))
	return 0
}
