"""Checks of published papers, built on the public names of `fracneuro`. Each subpackage is one paper."""
