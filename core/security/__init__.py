"""Access control: permissions, API tokens, lock-out, one-time codes, headers and rate limits."""
