"""From a thermal network to its result."""
