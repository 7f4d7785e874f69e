"""Importing a module registers its subjects with the workflow."""

from indices.services import (
    definitions,  # noqa: F401
    imports,  # noqa: F401
)
from indices.workflows import (
    alerts,  # noqa: F401
    changes,  # noqa: F401
    reviews,  # noqa: F401
)
from indices.workflows import restatements as restatement  # noqa: F401
