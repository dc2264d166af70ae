"""The routes, a file for each page."""
