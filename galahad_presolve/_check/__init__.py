"""Judge points and certificates on a problem's own data, with no solver."""
