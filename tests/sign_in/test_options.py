"""The ways in which `serve` refuses a provider or an origin."""

import pytest


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("--issuer http://login.test", "only on loopback"),
        ("--issuer login.test", "an https address"),
        ("--issuer https://login.test?realm=a", "no query"),
        ("--issuer https://anna@login.test", "an https address"),
        ("--issuer https://login.test:port", "an https address"),
        ("--issuer https://login.test --host 0.0.0.0", "Add --allow-host NAME"),
        ('--issuer https://login.test --scope a"b', "names in ASCII"),
        ("--client-id pages", "--client-id needs --issuer"),
        ("--role-claim roles", "--role-claim needs --issuer"),
        ("--allow-origin *", "no path or wildcard"),
        ("--allow-origin https://*.example.com", "no path or wildcard"),
        ("--allow-origin null", "no path or wildcard"),
        ("--allow-origin https://chat.example.com/app", "no path or wildcard"),
        ("--allow-origin https://chat.example.com", "torquetrace token create"),
    ],
)
def test_the_cause_is_named(invoke, options, cause):
    refused = invoke("serve", "--port", 0, *options.split())
    assert refused.exit_code == 2 and cause in refused.stderr
