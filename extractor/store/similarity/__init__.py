"""One notion of "like this sentence": its terms, the measure over them, and the index that finds by them."""
