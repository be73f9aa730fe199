"""From the series to the responses and their uncertainty.

Each estimator is a folder with the modules `model`, `covariance`, `draws`, `checks` and `wording`.
The module of the same name here says what it must hold, and passes the call on. Those five unpack
the settings; what they call takes plain values.
"""
