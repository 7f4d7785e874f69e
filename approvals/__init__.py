"""Roles, the four-eyes approval workflow, deadlines, alerts, the disclosure register and the hash chain."""

from fairfloat import renamed

renamed.install()
