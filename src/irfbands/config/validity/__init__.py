"""Which combinations of settings are valid, and why the others are not.

Every rule that involves more than one key stands here. A section calls its rules when it is parsed.
"""
