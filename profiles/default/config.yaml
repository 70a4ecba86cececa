# Snakemake reads this by itself. With it, the same command carries on after a kill or a power cut:
# outputs are written whole or not at all, and the Snakefile holds a lock that dies with its process.
rerun-incomplete: true
nolock: true
# The default scheduler solves an integer program before each job, which takes longer than most jobs.
scheduler: greedy
