"""What Linux, macOS and Windows do differently. Other modules call these, and do not ask which."""
