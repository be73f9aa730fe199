"""The replicated tables and figures as one document, from the tidy tables alone."""
