"""Each figure beside its baseline, measured in the same run. Linux only: they use a pseudo-terminal and /proc."""
