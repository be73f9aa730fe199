"""A VAR with restrictions on its slopes: zeros on lags, and what a VECM shares with that."""
