"""The compiled libraries. No other package imports cffi."""
