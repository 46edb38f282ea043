"""What is known about the antenna, and where each fact came from."""
