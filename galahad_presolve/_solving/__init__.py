"""What `solve` does: `policy` chooses each attempt, `job` runs it, and `ranking` keeps the best."""
