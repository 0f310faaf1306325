// Release builds routeproof's archives, its Python wheels and their checksums.
// Run it at the root of the repository:
//
//	go run ./cmd/routeproof/internal/release v1.0.0
//
// An archive holds the program, its docs, man pages, shell completions, and the
// licences of all that it links. The same source and Go version give the same bytes.
package main

import (
	"crypto/sha256"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"

	"github.com/routeproof/routeproof/internal/base/atomicfile"
)

const (
	program       = "github.com/routeproof/routeproof/cmd/routeproof"
	usualTargets  = "linux/amd64,linux/arm64,darwin/amd64,darwin/arm64,windows/amd64,windows/arm64"
	checksumsName = "SHA256SUMS"
)

func main() {
	out := flag.String("o", "dist", "write into this `folder`")
	targets := flag.String("targets", usualTargets, "build for this `list` of os/arch")
	flag.Parse()
	if err := release(flag.Args(), *out, strings.Split(*targets, ",")); err != nil {
		fmt.Fprintln(os.Stderr, "release:", err)
		os.Exit(1)
	}
}

func release(args []string, out string, targets []string) error {
	if len(args) != 1 || !strings.HasPrefix(args[0], "v") || strings.ContainsAny(args[0], ` /\'"`) {
		return errors.New("give one version, such as v1.0.0, after any flags")
	}
	if _, err := os.Stat("cmd/routeproof"); err != nil {
		return errors.New("run this at the root of the repository")
	}
	scratch, err := os.MkdirTemp("", "routeproof-release")
	if err != nil {
		return err
	}
	defer os.RemoveAll(scratch)
	if err := os.MkdirAll(out, 0o755); err != nil {
		return err
	}
	var sums strings.Builder
	for i, target := range targets {
		products, err := build(filepath.Join(scratch, fmt.Sprint(i)), args[0], target)
		if err != nil {
			return fmt.Errorf("%s: %w", target, err)
		}
		for _, p := range products {
			if err := save(filepath.Join(out, p.name), p.data); err != nil {
				return err
			}
			fmt.Fprintf(&sums, "%x  %s\n", sha256.Sum256(p.data), p.name)
		}
	}
	return save(filepath.Join(out, checksumsName), []byte(sums.String()))
}

// A product is one file of a release.
type product struct {
	name string
	data []byte
}

// build lays out one target's files in dir, and returns their archive and their Python wheel.
func build(dir, version, target string) ([]product, error) {
	goos, goarch, _ := strings.Cut(target, "/")
	name := fmt.Sprintf("routeproof_%s_%s_%s", strings.TrimPrefix(version, "v"), goos, goarch)
	env := []string{"CGO_ENABLED=0", "GOOS=" + goos, "GOARCH=" + goarch}
	root := filepath.Join(dir, "archive", name)
	if err := writeManuals(root, version); err != nil {
		return nil, err
	}
	if err := writeLicences(root, env); err != nil {
		return nil, err
	}
	ldflags := fmt.Sprintf("-s -w -X %s/internal/cli.release=%s", program, version)
	if _, err := goTool(env, "build", "-trimpath", "-buildvcs=false", "-ldflags", ldflags, "-o", root, program); err != nil {
		return nil, err
	}
	pack, extension, executable := tarOf, ".tar.gz", "routeproof"
	if goos == "windows" {
		pack, extension, executable = zipOf, ".zip", "routeproof.exe"
	}
	archive, err := pack(os.DirFS(filepath.Dir(root)))
	if err != nil {
		return nil, err
	}
	products := []product{{name + extension, archive}}
	if platforms, ok := wheelPlatforms[target]; ok {
		wheel, err := buildWheel(filepath.Join(dir, "wheel"), filepath.Join(root, executable), version, platforms)
		return append(products, wheel), err
	}
	return products, nil
}

func goTool(env []string, args ...string) (string, error) {
	cmd := exec.Command("go", args...)
	cmd.Env, cmd.Stderr = append(os.Environ(), env...), os.Stderr
	out, err := cmd.Output()
	return strings.TrimSpace(string(out)), err
}

func save(path string, data []byte) error {
	f, err := atomicfile.Create(path)
	if err != nil {
		return err
	}
	defer f.Abort()
	if _, err := f.Write(data); err != nil {
		return err
	}
	fmt.Println(path)
	return f.Commit()
}
