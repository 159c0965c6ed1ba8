"""The Python half of pyconvert. Internal: Java names these functions, and nothing else should."""
