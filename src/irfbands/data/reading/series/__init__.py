"""From the columns of a table to named series of numbers on a regular run of periods."""
