"""What can be solved: a `Model`, a user's function, populations of either, and their resets."""
