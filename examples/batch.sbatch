#!/bin/bash
# Solves one shard of a batch in each task of a Slurm job array:
#
#   sbatch examples/batch.sbatch problems.jsonl results.jsonl [flags of frackernel batch]
#   frackernel merge results.*-of-8.jsonl --output results.jsonl
#
# If tasks run out of time or fail, submit the same command again: each carries on where it stopped.
# Options given to sbatch override those below. FRACKERNEL names the program if it is not on the PATH.
#
#SBATCH --job-name=frackernel
#SBATCH --array=1-8
#SBATCH --ntasks=1
#SBATCH --cpus-per-task=1
#SBATCH --time=1:00:00
#SBATCH --requeue
#SBATCH --output=frackernel-%A_%a.log
#SBATCH --open-mode=append

set -euo pipefail
if (($# < 2)); then
  echo "usage: sbatch batch.sbatch INPUT OUTPUT [FLAGS]" >&2
  exit 2
fi

# With exec, Slurm's signal at the time limit reaches the program, which then stops on a whole result.
exec "${FRACKERNEL:-frackernel}" batch "$1" --output "$2" --shard auto --resume --threads "${SLURM_CPUS_PER_TASK:-1}" "${@:3}"
