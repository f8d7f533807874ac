"""Judge a point or a certificate on a problem's own data, with no solver. See docs/check.md."""
