"""What the Snakemake rules need: running a job, and working out its inputs."""
