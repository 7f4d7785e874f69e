"""The product's version, written only here. The package, `--version` and each backup take it from this file."""

VERSION = "0.2.0"
