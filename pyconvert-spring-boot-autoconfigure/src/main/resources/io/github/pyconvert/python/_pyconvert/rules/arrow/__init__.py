"""Tables and columns that come through Arrow's C interfaces. No library is needed to read them."""
