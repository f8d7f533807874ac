"""What a command and a batch both need in order to solve, reduce or restore one model."""
