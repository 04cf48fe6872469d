"""What page, command and PDF show of a result: words, tables, charts and calculation steps."""
