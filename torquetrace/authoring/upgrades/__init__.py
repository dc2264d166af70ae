"""Bringing a copy of the shipped rule book up to date."""
