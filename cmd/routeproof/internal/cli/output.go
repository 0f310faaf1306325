package cli

import (
	"bufio"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/routeproof/routeproof/internal/base/atomicfile"
	"github.com/routeproof/routeproof/internal/render"
)

const formatText = "text"

// stdoutFormats lists the values of --format.
func stdoutFormats() []string { return []string{formatText, "json", "jsonl", "csv"} }

// outputFlags say where the answer goes.
type outputFlags struct {
	format   string
	files    []string
	customer bool // only the copy that may leave the company
}

// An outputKind says whether a command makes a plan, which can be drawn, or a report.
type outputKind string

const (
	planOutput    outputKind = "plan"
	plotOutput    outputKind = "plot" // a plan without a network
	reportOutput  outputKind = "report"
	networkOutput outputKind = "network" // its writer judges the files
)

const outputAnnotation = "output"

// addOutputFlags gives cmd --format and -o. They are checked before cmd runs.
func (a *app) addOutputFlags(cmd *cobra.Command, kind outputKind) {
	cmd.Annotations = map[string]string{outputAnnotation: string(kind)}
	cmd.Flags().StringVar(&a.output.format, "format", formatText, "`form` of standard output: "+strings.Join(stdoutFormats(), ", "))
	cmd.Flags().StringArrayVarP(&a.output.files, "output", "o", nil, "also write this `file`: "+strings.Join(kind.extensions(), " ")+"; may repeat")
	complete(cmd, "format", stdoutFormats()...)
}

func (kind outputKind) extensions() []string {
	var list []string
	for _, f := range render.FileFormats() {
		if kind == planOutput || !f.Draws || kind == plotOutput && !f.Maps {
			list = append(list, "."+f.Name)
		}
	}
	return list
}

// check finds a bad --format or -o now, and not after a long run.
func (o *outputFlags) check(cmd *cobra.Command) error {
	kind := outputKind(cmd.Annotations[outputAnnotation])
	if kind == "" {
		return nil
	}
	if !slices.Contains(stdoutFormats(), o.format) {
		if slices.Contains(kind.extensions(), "."+o.format) {
			return usagef("--format: %s goes to a file; use -o %s.%s", o.format, kind, o.format)
		}
		return usagef("--format: %q is not a format; use %s", o.format, strings.Join(stdoutFormats(), ", "))
	}
	if kind == networkOutput {
		return nil
	}
	for _, path := range o.files {
		if !slices.Contains(kind.extensions(), "."+formatName(path)) {
			return usagef("-o %s: the extension names no format of this command; use %s", path, strings.Join(kind.extensions(), " "))
		}
		probe, err := atomicfile.Create(path)
		if err != nil {
			return err
		}
		probe.Abort()
	}
	return o.checkCustomer()
}

// formatName returns the name of the format that a path's extension stands for.
func formatName(path string) string {
	return strings.ToLower(strings.TrimPrefix(filepath.Ext(path), "."))
}

// protect refuses to let -o replace an input, which is a file or a folder of tables.
func (o *outputFlags) protect(input string) error {
	for _, path := range o.files {
		existing, err := os.Stat(path)
		if err != nil {
			continue
		}
		for _, part := range []string{"", "links.csv", "nodes.csv", "demands.csv"} {
			if read, err := os.Stat(filepath.Join(input, part)); err == nil && os.SameFile(existing, read) {
				return usagef("-o %s would replace an input of this command; choose another name", path)
			}
		}
	}
	return nil
}

// publish writes the document to each -o file, and prints it in the form of --format.
func (a *app) publish(doc *render.Document) error {
	if err := a.save(doc, a.output.files, false); err != nil {
		return err
	}
	return a.print(doc)
}

// save writes files. Those of a run that was interrupted go under partialName.
func (a *app) save(doc *render.Document, files []string, interrupted bool) error {
	for _, path := range files {
		format := formatName(path)
		if interrupted {
			path = partialName(path)
		}
		if err := atomicfile.Write(path, func(w io.Writer) error { return doc.Write(w, format) }); err != nil {
			return err
		}
		a.notef("Wrote %s", path)
		if format == "geojson" && !doc.OnGlobe() {
			a.notef("Its positions are not lon and lat, so a GIS will not put them on the globe.")
		}
	}
	return nil
}

// partialName keeps an interrupted run from passing for, or replacing, a whole one.
func partialName(path string) string {
	ext := filepath.Ext(path)
	return strings.TrimSuffix(path, ext) + ".partial" + ext
}

func (a *app) print(doc *render.Document) error {
	out := bufio.NewWriter(a.stdout)
	if a.output.format == formatText {
		text := *doc
		text.Warnings = a.unheard(doc.Warnings)
		text.Print(newPage(out, a.stdout))
	} else if err := doc.Write(out, a.output.format); err != nil {
		return err
	}
	if err := out.Flush(); err != nil {
		return fmt.Errorf("cannot write the output: %w", err)
	}
	return nil
}
