"""Measures of models and of their solutions."""
