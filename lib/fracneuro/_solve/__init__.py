"""The one checked problem, `solve` and `iterate`, and the solution."""
