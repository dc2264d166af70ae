"""The calculation sheet: one content model, set as HTML and as PDF."""
