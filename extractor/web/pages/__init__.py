"""The pages. Each is a function from a `Visit` to a response; routes.py gives their addresses."""
