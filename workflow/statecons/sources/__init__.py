"""Publishers' files, fetched and turned into tidy tables."""
