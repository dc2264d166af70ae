"""The routes, a file for each page. Each exports `router`.

One that takes larger bodies than the server's limit states `BODY_BYTES` for its `PATH`.
"""
