"""From equations to machine code: tracing, vector lanes, elementary functions and the disk cache."""
