package report_test

import (
	"archive/zip"
	"bytes"
	"io"
	"io/fs"
	"strings"
	"testing"

	"github.com/routeproof/routeproof/job"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
	"github.com/routeproof/routeproof/report"
)

func emptyPlan(t *testing.T, kind plan.Kind) *plan.Plan {
	net, err := network.New(nil, []network.Link{{From: "a", To: "b", Cost: 1}})
	if err != nil {
		t.Fatal(err)
	}
	return plan.New(kind, net, plan.Options{}, nil)
}

func TestEveryKindOfJobIsWrittenInEveryFormat(t *testing.T) {
	for _, spec := range job.Kinds() {
		if spec.IsAudit() {
			continue
		}
		for _, format := range []report.Format{report.Text, report.JSON, report.JSONL, report.CSV, report.XLSX, report.HTML, report.SVG, report.GeoJSON, report.DOT} {
			if err := report.Write(io.Discard, emptyPlan(t, plan.Kind(spec.Kind)), format); err != nil {
				t.Errorf("%s as %s: %v", spec.Kind, format, err)
			}
		}
	}
}

func TestWarningsShow(t *testing.T) {
	p := emptyPlan(t, plan.KindPaths)
	p.Warnings = []plan.Warning{{Code: "no_risk_groups", Level: plan.LevelWarning, Message: "No link has a risk group."}}
	for _, format := range []report.Format{report.Text, report.XLSX, report.HTML} {
		var out bytes.Buffer
		if err := report.Write(&out, p, format); err != nil {
			t.Fatal(err)
		}
		text := out.String()
		if format == report.XLSX {
			text = unzip(t, out.Bytes())
		}
		if n := strings.Count(text, p.Warnings[0].Message); n != 1 {
			t.Errorf("%s has the warning %d times", format, n)
		}
	}
}

func unzip(t *testing.T, data []byte) string {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		t.Fatal(err)
	}
	var all strings.Builder
	for _, f := range archive.File {
		part, err := fs.ReadFile(archive, f.Name)
		if err != nil {
			t.Fatal(err)
		}
		all.Write(part)
	}
	return all.String()
}

func TestRefusalsWriteNothing(t *testing.T) {
	for _, c := range []struct {
		plan   *plan.Plan
		format report.Format
		want   string
	}{
		{nil, report.Text, "no plan"},
		{emptyPlan(t, "tour"), report.Text, `"tour" is not a kind`},
		{emptyPlan(t, plan.KindPaths), "pdf", `"pdf" is not a format; use text, json`},
		{&plan.Plan{Kind: plan.KindPaths}, report.Text, "needs its network"},
		{&plan.Plan{Kind: plan.KindSimulate}, report.GeoJSON, "no network to map"},
	} {
		var out bytes.Buffer
		if err := report.Write(&out, c.plan, c.format); err == nil || !strings.Contains(err.Error(), c.want) || out.Len() > 0 {
			t.Errorf("got %v and %d bytes, want an error with %q", err, out.Len(), c.want)
		}
	}
}
