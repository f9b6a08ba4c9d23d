"""Eftekhari et al.: bifurcations of a fractional-order Pinsky-Rinzel model."""
