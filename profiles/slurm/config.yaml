# snakemake --profile profiles/slurm public
# It needs `pip install snakemake-executor-plugin-slurm` and a folder that all nodes share.
# Add --default-resources slurm_account=... slurm_partition=... if your site requires them.
executor: slurm
jobs: 50
latency-wait: 60
slurm-init-seconds-before-status-checks: 10
