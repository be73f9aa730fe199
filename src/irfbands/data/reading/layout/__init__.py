"""From a grid to its tables, each as named columns in which time runs down."""
