"""The shapes of the API's replies, for the OpenAPI document. Replies are not passed through them.

The routes send the application's JSON as it is, so that it is the same as from Python and the
command line. A test holds the two together.
"""
