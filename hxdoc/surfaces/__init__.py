"""The film and the pressure drop of a side, and the wall between two sides."""
