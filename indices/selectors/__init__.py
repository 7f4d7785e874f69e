"""Every read of indices: each gathers the engine's input, and runs it."""
