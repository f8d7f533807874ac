"""Forms: the same problem written differently, each with the way back for an answer.

A maker takes a problem and gives a form of it, or None if it has nothing to change.
"""
