package cli

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/routeproof/routeproof/examples"
	"github.com/routeproof/routeproof/internal/base/spell"
	"github.com/routeproof/routeproof/internal/render"
)

const defaultExample = "europe"

func (a *app) exampleCommand() *cobra.Command {
	var list bool
	cmd := &cobra.Command{
		Use:     "example [NAME] [DIR]",
		GroupID: groupFiles,
		Short:   "Write a sample network to try",
		Long: `Write the tables of a sample network into DIR, which must be new or empty.
NAME is europe by default, and DIR is NAME.`,
		Example: `  routeproof example
  routeproof example europe my-network
  routeproof example --list`,
		Args: takes(0, 1, 2),
		ValidArgsFunction: func(_ *cobra.Command, args []string, _ string) ([]string, cobra.ShellCompDirective) {
			if len(args) > 0 {
				return nil, cobra.ShellCompDirectiveFilterDirs
			}
			return exampleNames(), cobra.ShellCompDirectiveNoFileComp
		},
		RunE: func(_ *cobra.Command, args []string) error {
			out := bufio.NewWriter(a.stdout)
			pg := newPage(out, a.stdout)
			if !list {
				name, dir := defaultExample, defaultExample
				if len(args) > 0 {
					name, dir = args[0], args[len(args)-1]
				}
				if err := writeExample(name, dir); err != nil {
					return err
				}
				pg.Linef("The sample %s is in the folder %s. Its README.md says what it holds.", name, dir)
				pg.Linef("Try: routeproof %s", exampleJob(name, dir))
			}
			if list || len(args) == 0 {
				examplesText(pg, !list)
			}
			return out.Flush()
		},
	}
	cmd.Flags().BoolVar(&list, "list", false, "list the samples, and write nothing")
	return cmd
}

func exampleNames() []string {
	var names []string
	for _, sample := range examples.List() {
		names = append(names, sample.Name)
	}
	return names
}

// exampleJob returns the first command that a sample's README shows, for a copy in dir.
func exampleJob(name, dir string) string {
	readme, _ := examples.FS.ReadFile(name + "/README.md")
	_, rest, _ := strings.Cut(string(readme), "\nrouteproof ")
	line, _, _ := strings.Cut(rest, "\n")
	return strings.ReplaceAll(line, "examples/"+name, shellWord(dir))
}

func shellWord(text string) string {
	if strings.ContainsAny(text, " &();'") {
		return `"` + text + `"`
	}
	return text
}

func examplesText(pg *render.Page, titled bool) {
	if titled {
		pg.Blank()
		pg.Linef("'routeproof example NAME' writes any of these:")
	}
	width := 0
	for _, name := range exampleNames() {
		width = max(width, len(name))
	}
	for _, sample := range examples.List() {
		pg.Wrap(fmt.Sprintf("  %-*s  ", width, sample.Name), sample.Description)
	}
}

// writeExample never replaces a file. A folder that already holds the sample is no error.
func writeExample(name, dir string) error {
	names := exampleNames()
	if !slices.Contains(names, name) {
		return fmt.Errorf("no sample is named %q%s", name, spell.HintOrList(name, names))
	}
	sample, err := fs.Sub(examples.FS, name)
	if err != nil {
		return err
	}
	switch entries, err := os.ReadDir(dir); {
	case err != nil && !errors.Is(err, fs.ErrNotExist):
		return fmt.Errorf("cannot write the sample: %w", err)
	case len(entries) == 0:
		return copyWhole(dir, sample)
	case holds(os.DirFS(dir), sample):
		return nil
	}
	return fmt.Errorf("%s is not empty; name a new folder, as in 'routeproof example %s NEW-FOLDER'", dir, name)
}

// copyWhole fills a folder that is empty or absent, or else leaves things as they were.
func copyWhole(dir string, sample fs.FS) error {
	var made []string // the folders that do not exist yet, the deepest first
	for folder := filepath.Clean(dir); folder != filepath.Dir(folder); folder = filepath.Dir(folder) {
		if _, err := os.Lstat(folder); err == nil {
			break
		}
		made = append(made, folder)
	}
	err := os.CopyFS(dir, sample)
	if err == nil {
		return nil
	}
	names, _ := fs.Glob(sample, "*")
	for _, name := range names {
		_ = os.Remove(filepath.Join(dir, name)) // It may not have been reached.
	}
	for _, folder := range made {
		_ = os.Remove(folder)
	}
	return fmt.Errorf("cannot write the sample: %w", err)
}

// holds reports whether folder has every file of sample, unchanged.
func holds(folder, sample fs.FS) bool {
	names, _ := fs.Glob(sample, "*")
	return !slices.ContainsFunc(names, func(name string) bool {
		want, _ := fs.ReadFile(sample, name)
		got, err := fs.ReadFile(folder, name)
		return err != nil || !bytes.Equal(got, want)
	})
}
