"""The commands `freefloat` and `listing_checks`."""
