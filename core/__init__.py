"""What every app is built from. It knows nothing of free float, indices or valuation."""

from fairfloat import renamed

renamed.install()
