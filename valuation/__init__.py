"""Fair value under IFRS 13, net asset value, and its reconciliation."""

from fairfloat import renamed

renamed.install()
