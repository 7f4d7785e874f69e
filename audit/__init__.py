"""The audit trail across all apps, the public site at a past moment, and verification of the records."""

from fairfloat import renamed

renamed.install()
