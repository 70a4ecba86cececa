"""The tidy tables: their schemas, the reader of users' files, and parquet storage."""
