"""The evidence for restricted VARs: error correction, zeros on lags, and their schemes."""
