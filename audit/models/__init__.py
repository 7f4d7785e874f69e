"""The little that the audit stores itself, and the triggers that protect every app's history."""

from audit.models.sign_ins import SignIn
from audit.models.trail import SEE_EVERYTHING, Trail

__all__ = ["SEE_EVERYTHING", "SignIn", "Trail"]
