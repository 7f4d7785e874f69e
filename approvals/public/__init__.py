"""The hash chain and methodology versions on the public site."""
