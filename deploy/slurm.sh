#!/bin/sh
# Answers demands in shards as a Slurm array. The arguments are those of
# "routeproof paths"; sbatch's --array changes the number of shards.
#
#   job=$(sbatch --parsable deploy/slurm.sh network --demands orders.csv)
#   sbatch --dependency="afterany:$job" --wrap "routeproof merge shards-$job/*.json -o plan.json"
#
# To run shard 3 of 8 again, give "--shard 3/8" to routeproof yourself.
#
#SBATCH --job-name=routeproof
#SBATCH --array=0-7
#SBATCH --cpus-per-task=4
#SBATCH --mem=4G
set -eu

mkdir -p "shards-$SLURM_ARRAY_JOB_ID"
exec routeproof paths "$@" --shard auto --threads "${SLURM_CPUS_PER_TASK:-1}" \
	-o "shards-$SLURM_ARRAY_JOB_ID/$SLURM_ARRAY_TASK_ID.json"
