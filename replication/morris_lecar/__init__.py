"""Sharma et al. 2023: fractional-order Morris-Lecar neurons and networks."""
