"""What the paper needs beyond the library: its control laws, and the Jacobian method for Lyapunov exponents."""
