"""The responses of a VAR to its exogenous series (Lütkepohl 2005, section 10.6)."""
