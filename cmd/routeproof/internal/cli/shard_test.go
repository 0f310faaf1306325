package cli

import (
	"fmt"
	"math/rand/v2"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"go.yaml.in/yaml/v3"
)

// orderBook returns a folder with network/, a grid, and orders.csv, whose rows
// fill several batches and have groups that lie across them.
func orderBook(t *testing.T) string {
	t.Helper()
	const side, orders = 7, 700
	random, dir := rand.New(rand.NewPCG(1, 2)), t.TempDir()
	var links, demands strings.Builder
	links.WriteString("from,to,cost,delay\n")
	for v := range side * side {
		for _, w := range []int{v + 1, v + side} {
			if w < side*side && (w%side != 0 || w == v+side) {
				fmt.Fprintf(&links, "n%d,n%d,%d,%d\n", v, w, 1+random.IntN(9), 1+random.IntN(3))
			}
		}
	}
	demands.WriteString("from,to,paths,max_delay,group\n")
	for i := range orders {
		paths, group := strconv.Itoa(1+i%3), ""
		if i%10 == 0 {
			paths, group = "", fmt.Sprint("g", (i+30)/40)
		}
		if i == 251 || i == 520 {
			paths, group = "", "far"
		}
		fmt.Fprintf(&demands, "n%d,n%d,%s,%d,%s\n", random.IntN(side*side), random.IntN(side*side), paths, 12+random.IntN(20), group)
	}
	saveText(t, filepath.Join(dir, "network", "links.csv"), links.String())
	saveText(t, filepath.Join(dir, "orders.csv"), demands.String())
	return dir
}

// checkMerge merges the shards that match a pattern, last first, and compares
// the result in each format with that of one run.
func checkMerge(t *testing.T, dir, pattern string, shards int, args ...string) {
	t.Helper()
	files, _ := filepath.Glob(filepath.Join(dir, pattern))
	if len(files) != shards {
		t.Fatalf("%d shards were written, want %d", len(files), shards)
	}
	slices.Reverse(files)
	outputs := func(name string) []string {
		return []string{"-o", name + ".json", "-o", name + ".jsonl", "-o", name + ".csv"}
	}
	whole := mustRun(t, dir, slices.Concat([]string{"paths"}, args, outputs("whole"))...)
	if merged := mustRun(t, dir, slices.Concat([]string{"merge"}, files, outputs("merged"))...); merged != whole {
		t.Errorf("merge prints\n%.300s\nbut one run prints\n%.300s", merged, whole)
	}
	for _, ext := range []string{".json", ".jsonl", ".csv"} {
		if fileText(t, dir, "merged"+ext) != fileText(t, dir, "whole"+ext) {
			t.Errorf("merged%s differs from whole%[1]s", ext)
		}
	}
}

func TestShardsMergeToTheSameBytes(t *testing.T) {
	for name, c := range map[string]struct {
		shards int
		args   []string
	}{
		"orders":      {5, []string{"network", "--demands", "orders.csv"}},
		"all pairs":   {3, []string{"network", "--all-pairs", "--disjoint", "node", "--max-delay", "20"}},
		"empty shard": {3, []string{"network", "n0", "n48"}},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			dir := orderBook(t)
			for i := range c.shards {
				shard := []string{"--shard", fmt.Sprintf("%d/%d", i, c.shards), "--threads", strconv.Itoa(1 + i), "-o", fmt.Sprintf("shard-%d.json", i)}
				mustRun(t, dir, slices.Concat([]string{"paths"}, c.args, shard)...)
				mustRun(t, dir, "verify", shard[len(shard)-1])
			}
			checkMerge(t, dir, "shard-*.json", c.shards, c.args...)
		})
	}
}

func TestStreamedOutputIsWhatShowWrites(t *testing.T) {
	dir := orderBook(t)
	mustRun(t, dir, "paths", "network", "--demands", "orders.csv", "-o", "plan.json", "-o", "plan.jsonl", "-o", "plan.csv")
	for _, format := range []string{"json", "jsonl", "csv"} {
		if mustRun(t, dir, "show", "plan.json", "--format", format) != fileText(t, dir, "plan."+format) {
			t.Errorf("show writes other %s than paths", format)
		}
	}
}

func TestGNUParallel(t *testing.T) {
	if version, _ := exec.CommandContext(t.Context(), "parallel", "--version").Output(); !strings.HasPrefix(string(version), "GNU parallel") {
		t.Skip("GNU parallel is not installed")
	}
	dir := orderBook(t)
	runIn(t, dir, []string{"PARALLEL_HOME=" + dir}, "parallel",
		"routeproof", "paths", "network", "--demands", "orders.csv", "--shard", "{}/4", "-o", "shard-{}.json", ":::", "0", "1", "2", "3").must(t)
	checkMerge(t, dir, "shard-*.json", 4, "network", "--demands", "orders.csv")
}

// TestSlurmScript gives the script the environment of "sbatch --array=10-14:2".
func TestSlurmScript(t *testing.T) {
	if _, err := exec.LookPath("sh"); err != nil {
		t.Skip("there is no sh")
	}
	dir := orderBook(t)
	for _, task := range []string{"10", "12", "14"} {
		env := []string{"SLURM_ARRAY_JOB_ID=77", "SLURM_ARRAY_TASK_ID=" + task, "SLURM_ARRAY_TASK_MIN=10", "SLURM_ARRAY_TASK_STEP=2", "SLURM_ARRAY_TASK_COUNT=3", "JOB_COMPLETION_INDEX="}
		runIn(t, dir, env, "sh", inRepository(t, "deploy/slurm.sh"), "network", "--demands", "orders.csv").must(t)
	}
	checkMerge(t, dir, "shards-77/*.json", 3, "network", "--demands", "orders.csv")
}

// TestJobManifest runs the manifest's arguments as Kubernetes would for each index.
func TestJobManifest(t *testing.T) {
	var job struct {
		Spec struct {
			Completions int
			Template    struct {
				Spec struct{ Containers []struct{ Args []string } }
			}
		}
	}
	if err := yaml.Unmarshal([]byte(fileText(t, inRepository(t, "deploy/job.yaml"))), &job); err != nil {
		t.Fatal(err)
	}
	dir := orderBook(t)
	for i := range job.Spec.Completions {
		args := slices.Clone(job.Spec.Template.Spec.Containers[0].Args)
		for j := range args {
			args[j] = strings.ReplaceAll(args[j], "$(JOB_COMPLETION_INDEX)", strconv.Itoa(i))
		}
		runIn(t, dir, []string{"JOB_COMPLETION_INDEX=" + strconv.Itoa(i)}, "routeproof", args...).must(t)
	}
	checkMerge(t, dir, "shard-*.json", job.Spec.Completions, "network", "--demands", "orders.csv")
}
