package job

import (
	"cmp"
	"crypto/sha256"
	"errors"
	"fmt"
	"hash"
	"os"
	"strconv"
	"strings"

	"github.com/routeproof/routeproof/internal/base/flagtext"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

// parseShard reads "i/n", "auto/n" or "auto". The environment counts only when
// asked for, since the tasks of an array may well be runs on different inputs.
func parseShard(text string) (shard plan.Shard, err error) {
	index, count, hasCount := strings.Cut(text, "/")
	if index == "auto" {
		shard, err = scheduledShard()
		if err != nil {
			return shard, err
		}
	} else if shard.Index, err = strconv.Atoi(index); err != nil || !hasCount {
		return shard, fmt.Errorf("%q is not a shard; write one such as 0/8, or auto", text)
	}
	if hasCount {
		if shard.Count, err = flagtext.Positive(count); err != nil {
			return shard, fmt.Errorf("the number of shards: %w", err)
		}
	}
	switch {
	case shard.Count == 0:
		return shard, errors.New("the environment does not say how many shards there are; write auto/n, where n is the Job's completions")
	case shard.Index < 0 || shard.Index >= shard.Count:
		return shard, fmt.Errorf("there is no shard %d of %d; shards count from 0, so the last is %d/%[2]d", shard.Index, shard.Count, shard.Count-1)
	}
	return shard, nil
}

// scheduledShard returns this task's place in a Kubernetes Indexed Job, which
// tells no count, or in a Slurm array, which may start anywhere and go in steps.
func scheduledShard() (shard plan.Shard, err error) {
	variable := func(name string) int {
		text := os.Getenv(name)
		n, parseErr := strconv.Atoi(cmp.Or(text, "0"))
		if parseErr != nil {
			err = fmt.Errorf("%s is %q, not a whole number", name, text)
		}
		return n
	}
	switch {
	case os.Getenv("JOB_COMPLETION_INDEX") != "":
		shard.Index = variable("JOB_COMPLETION_INDEX")
	case os.Getenv("SLURM_ARRAY_TASK_ID") != "":
		shard.Index = (variable("SLURM_ARRAY_TASK_ID") - variable("SLURM_ARRAY_TASK_MIN")) / max(1, variable("SLURM_ARRAY_TASK_STEP"))
		shard.Count = variable("SLURM_ARRAY_TASK_COUNT")
	default:
		return shard, errors.New("auto needs JOB_COMPLETION_INDEX (Kubernetes) or SLURM_ARRAY_TASK_ID (Slurm), and neither is set; write i/n")
	}
	return shard, err
}

// A fingerprint stands for what the shards of a run must agree on, beside the
// network and options that their plans hold.
type fingerprint struct{ sum hash.Hash }

func newFingerprint(timings bool) fingerprint {
	f := fingerprint{sha256.New()}
	fmt.Fprintln(f.sum, timings)
	return f
}

func (f fingerprint) add(d *network.Demand) {
	encoded, _ := d.MarshalJSON() // A demand always encodes.
	f.sum.Write(encoded)
}

func (f fingerprint) String() string {
	const length = 16
	return fmt.Sprintf("%x", f.sum.Sum(nil)[:length])
}
