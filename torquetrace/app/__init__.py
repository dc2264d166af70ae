"""The use cases, each once and with its access rule. The doors only parse and present."""
