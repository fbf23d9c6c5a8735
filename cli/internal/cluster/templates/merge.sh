#!/usr/bin/env bash
#SBATCH --job-name={{.Name}}-merge
#SBATCH --output=logs/merge.log
#SBATCH --open-mode=append
#
# Merges the shards of a sweep, or names those that are unfinished. Written by `hplus slurm`.
exec {{quote .Program}} merge --catalog={{quote .Catalog}} {{quote .Dir}}
