"""How much service each line gets. Only this package turns vehicles into frequencies."""
