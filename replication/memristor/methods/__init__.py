"""Two ways to iterate the map that the library lacks: a sum with any weights, and a fast lattice."""
