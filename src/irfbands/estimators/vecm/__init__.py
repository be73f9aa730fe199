"""The error-correction model."""
