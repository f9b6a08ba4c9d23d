"""Chu et al. 2023: a discrete fractional Izhikevich neuron."""
