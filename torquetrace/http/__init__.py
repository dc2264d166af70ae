"""The HTTP API at /v1, and its OpenAPI document."""
