"""Market data in words: messages, the data health report, and replaced values."""
