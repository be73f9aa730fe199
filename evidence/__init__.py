"""The simulation evidence behind the recommended bands, and the page that shows it."""
