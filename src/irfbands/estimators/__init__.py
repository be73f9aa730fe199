"""From the series to responses and their uncertainty. `interface` says what each folder gives."""
