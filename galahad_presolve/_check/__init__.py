"""Judge a certificate on a problem's own data, with no solver, and put it into words."""
