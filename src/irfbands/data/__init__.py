"""Read, date, transform and align series."""
