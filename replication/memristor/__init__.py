"""Ramadoss et al. 2022: a fractional-order discrete memristor neuron."""
