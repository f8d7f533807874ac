"""What the interfaces to modelling tools share, and how each tool's model is read."""
