"""Results as files. Everything here writes through `atomic`, so no export leaves half a file."""
