"""Random programs, and naive enumerators that share no code or method with plsync-check."""
