"""Wald tests on the responses, and anchoring."""
