"""Public recordings: the cache, the course's downloads, and the papers' own data."""
