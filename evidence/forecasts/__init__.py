"""The evidence for forecast bands: in simulations, and through history."""
