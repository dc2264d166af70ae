"""Signing in at an OAuth provider. We check its tokens and issue none. Start at `resource`."""
