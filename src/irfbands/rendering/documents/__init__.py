"""Files for readers: the HTML report, the tables as CSV and LaTeX, and Markdown."""
