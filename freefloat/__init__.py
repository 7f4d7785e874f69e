"""Free float: methodologies, shareholder registers, assessments, approved coefficients and listing checks."""

from fairfloat import renamed

renamed.install()
