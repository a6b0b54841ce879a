"""`make mutate`: whether the tests notice a single change to the code that `areas.py` lists."""
