"""Paths that describe the joint distribution of the responses: bootstrap or posterior."""
