#!/usr/bin/env bash
#SBATCH --job-name={{.Name}}-merge
#SBATCH --output={{if .OwnLogs}}/dev/null{{else}}logs/merge.log{{end}}
#SBATCH --open-mode=append
#
# Merges the shards of a sweep, or names those that are unfinished. Written by `hplus slurm`.
{{- if .OwnLogs}}
[[ $SLURM_JOB_ID ]] && exec >>{{quote .Dir}}/logs/merge.log 2>&1
{{- end}}
exec {{quote .Program}} merge --catalog={{quote .Catalog}} {{quote .Dir}}
