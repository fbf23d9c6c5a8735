#!/usr/bin/env bash
# Submits the unfinished shards of a sweep, and the merge after them. Written by `hplus slurm`.
set -e
cd {{quote .Dir}}
options=(--parsable{{range .Sbatch}} {{quote .}}{{end}})

queued=$(squeue --noheader --name={{.Name}},{{.Name}}-merge --format=%F)
if [[ $queued ]]; then
	echo "this sweep is still in the queue: wait for it, or scancel" $(sort -u <<<"$queued") >&2
	exit 1
fi

unfinished=
for shard in {1..{{.Shards}}}; do
	[[ -e shards/$shard.zst ]] || unfinished+=${unfinished:+,}$shard
done

if [[ $unfinished ]]; then
	array=$(sbatch "${options[@]}" --array="$unfinished" task.sh)
	echo "job ${array%;*}: shards $unfinished"
	# afterany, so that the merge also runs to name the shards that failed.
	options+=(--dependency="afterany:${array%;*}")
fi
merge=$(sbatch "${options[@]}" merge.sh)
echo "job ${merge%;*}: merge"
