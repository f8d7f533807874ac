"""Map points, bases and certificates between a problem and what presolve has left of it."""
