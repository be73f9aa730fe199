"""The vector autoregression, whatever identifies its shocks."""
