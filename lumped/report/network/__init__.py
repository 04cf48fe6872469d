"""A solved network in words, tables, pictures and files."""
