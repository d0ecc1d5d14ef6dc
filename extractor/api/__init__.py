"""The Python API. `Library` is the core in `core.py` with one class of calls for each feature."""
