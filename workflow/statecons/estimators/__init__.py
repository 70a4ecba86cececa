"""Regression tools. They know nothing of states or consumption."""
