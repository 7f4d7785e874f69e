"""Free float in words: explanations, listing checks, methodologies and messages."""
