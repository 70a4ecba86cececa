"""What the command tells a build, and a build its jobs."""

FULL_OUTPUT = "--snakemake-output"  # the one option of `statecons run` that is not Snakemake's
# Variables of the environment.
PROGRESS = "STATECONS_PROGRESS"  # show progress by stage, in place of Snakemake's output
QUIET_JOBS = "STATECONS_QUIET_JOBS"  # the build shows what is in its jobs' logs, so they need not
# NumPy reads these as it is imported. Our matrices are too small to gain from more threads.
ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")
