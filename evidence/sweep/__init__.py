"""Random configs that the package accepts, each with a random truth."""
