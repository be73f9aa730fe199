# A killed run resumes with the same command. Snakemake's own lock would outlive the kill, so the
# workflow takes one that the operating system releases.
rerun-incomplete: true
nolock: true
# Jobs are short, and ordering them by a linear program takes longer than it saves.
scheduler: greedy
