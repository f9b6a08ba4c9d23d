"""What this paper needs besides the library: its root finder, and its equations as it prints them."""
