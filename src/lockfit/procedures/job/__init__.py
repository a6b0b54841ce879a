"""A job: the steps it froze, the entries made on it, and the state that follows from them."""
