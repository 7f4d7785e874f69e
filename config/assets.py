"""Where the shared templates and translations are."""

from pathlib import Path

CONFIG_DIR = Path(__file__).resolve().parent
# A wheel carries the shared templates and translations inside this package.
ASSETS_DIR = CONFIG_DIR if (CONFIG_DIR / "templates").is_dir() else CONFIG_DIR.parent
