"""Views of a decision record: its graph, texts, pictures and reports. None needs the rule book."""
