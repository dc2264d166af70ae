"""From a token's checked claims to a name for the log, and a role."""

from torquetrace.base.json_data import Json
from torquetrace.base.users import ROLES, User, person_name


def person_of(claims: Json, role_claim: str) -> User:
    email = claims.get("email") if claims.get("email_verified") is True else None
    labels = (email, claims.get("preferred_username"))
    label = next((label for label in labels if label and isinstance(label, str)), "")
    stated = _claim_at(claims, role_claim)
    roles = stated if isinstance(stated, list) else [stated]
    highest = next((role for role in reversed(ROLES) if role in roles), ROLES[0])
    return User(person_name(label, claims["sub"]), highest)


def _claim_at(claims: object, path: str) -> object:
    """Dots lead into objects, but a name may hold dots too, as https://example.com/roles does."""
    if not isinstance(claims, dict):
        return None
    if path in claims:
        return claims[path]
    within = (
        _claim_at(inner, path.removeprefix(f"{name}."))
        for name, inner in claims.items()
        if path.startswith(f"{name}.")
    )
    return next(filter(None, within), None)
