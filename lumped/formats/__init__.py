"""Text and files at the edge of the program: quantities, study files and tables."""
