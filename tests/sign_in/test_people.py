"""A person's name and role."""

import pytest

from tests.sign_in.providers import ANNA, ANNAS_NAME
from torquetrace.serving.oauth.people import person_of


@pytest.mark.parametrize(
    ("claims", "name"),
    [
        (ANNA | {"preferred_username": "anna"}, ANNAS_NAME),
        (ANNA | {"email_verified": "false", "preferred_username": "anna"}, "anna (oidc:4711)"),
        ({"email": "ben@example.com", "name": "Ben"}, "(oidc:4711)"),
        ({"preferred_username": ["anna"]}, "(oidc:4711)"),
        ({"preferred_username": "ben (oidc:1)\n\u202e"}, "ben _oidc_1___ (oidc:4711)"),
        ({"preferred_username": "Jörg", "sub": "a) (oidc:1"}, "Jörg (oidc:a%29%20%28oidc:1)"),
    ],
)
def test_a_name_always_ends_in_the_subject(claims, name):
    assert person_of({"sub": "4711"} | claims, "roles").name == name


@pytest.mark.parametrize(
    ("path", "claims", "role"),
    [
        ("roles", {}, "select"),
        ("roles", {"roles": "audit"}, "audit"),
        ("roles", {"roles": ["audit", "admin", "edit", {}]}, "edit"),
        ("roles", {"roles": "may not edit"}, "select"),
        ("roles", {"roles": {"edit": False}}, "select"),
        ("realm_access.roles", {"realm_access": {"roles": ["edit"]}}, "edit"),
        ("realm_access.roles", {"realm_access": "edit", "roles": "edit"}, "select"),
        ("https://example.com/roles", {"https://example.com/roles": ["audit"]}, "audit"),
        ("access.my.app.roles", {"access": {"my": {}, "my.app": {"roles": ["edit"]}}}, "edit"),
    ],
)
def test_the_role_is_the_highest_known_one_in_the_claim(path, claims, role):
    assert person_of({"sub": "4711"} | claims, path).role == role
