"""The ways to fit a VAR, with the choice of its lag order and the bias of its slopes."""
