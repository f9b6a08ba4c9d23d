"""The compiled time stepping: memory, schemes and the loop that joins them. Nothing here checks its arguments."""
