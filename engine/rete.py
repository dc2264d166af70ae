"""The durable-rules Rete network, driven through its C interface.

Its Python host is avoided: that starts timer threads and swallows exceptions. The network sees
only generated tokens, since it rejects numbers like 1e-05 and matches names by a 32-bit hash.
There is one Rete rule per derivation step, never per table row: 512 equality tests on one
property hang it.
"""

import json
import threading
import weakref
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

import durable_rules_engine as durable

from engine.agenda import Announce, Trigger
from kb.facts import GIVEN

_SESSION = "1"
# Rulesets share a table of handles in the C library.
_HANDLES = threading.RLock()


def _delete(handle: int) -> None:
    with _HANDLES:
        # Deleting a ruleset does not free its state. It has none if it was never used.
        with suppress(durable.error):
            durable.delete_state(handle, _SESSION)
        durable.delete_ruleset(handle)


class ReteAgenda:
    name = "durable-rules"

    def __init__(self, triggers: Sequence[Trigger]) -> None:
        self._facts: dict[str, str] = {}
        self._words: dict[str, dict[str, str]] = {}
        self._given: dict[str, str] = {}
        rules = {f"r{n}": {"all": self._patterns(trigger)} for n, trigger in enumerate(triggers)}
        self._messages = {
            fact: {word: self._message(fact, v=token) for word, token in words.items()}
            for fact, words in self._words.items()
        }
        self._other_message = {fact: self._message(fact, v="other") for fact in self._facts}
        self._start_messages: dict[frozenset[str], str] = {}
        self._lock = threading.Lock()
        self._asserted: list[str] = []
        with _HANDLES:
            self._handle = durable.create_ruleset(f"rules{id(self)}", json.dumps(rules))
        weakref.finalize(self, _delete, self._handle)

    def _token(self, fact: str) -> str:
        return self._facts.setdefault(fact, f"f{len(self._facts)}")

    def _patterns(self, trigger: Trigger) -> list[dict[str, Any]]:
        tests: list[list[dict[str, Any]]] = []
        if trigger.given or not trigger.patterns:
            flags = [
                {self._given.setdefault(name, f"g{len(self._given)}"): int(wanted)}
                for name, wanted in trigger.given
            ]
            tests.append([{"f": self._token(GIVEN)}, *flags])
        for fact, word, equal in trigger.patterns:
            tests.append([{"f": self._token(fact)}])
            if word is not None:
                words = self._words.setdefault(fact, {})
                test = {"v": words.setdefault(word, f"w{len(words)}")}
                tests[-1].append(test if equal else {"$neq": test})
        return [{f"m{n}": t[0] if len(t) == 1 else {"$and": t}} for n, t in enumerate(tests)]

    def _message(self, fact: str, **more: object) -> str:
        if fact not in self._words and fact != GIVEN:
            more = {}
        return json.dumps({"sid": _SESSION, "f": self._facts[fact], **more}, separators=(",", ":"))

    def _start_message(self, given: frozenset[str]) -> str:
        key = given.intersection(self._given)
        if key not in self._start_messages:
            if len(self._start_messages) > 256:
                self._start_messages.clear()
            flags = {token: int(name in key) for name, token in self._given.items()}
            self._start_messages[key] = self._message(GIVEN, **flags)
        return self._start_messages[key]

    def session(self) -> "ReteAgenda":
        return self

    def __enter__(self) -> Announce:
        self._lock.acquire()
        return self._announce

    def __exit__(self, error: type[BaseException] | None, *_: object) -> None:
        """A new state costs about 10 kB a pattern, so the old one is emptied and used again."""
        try:
            asserted, self._asserted = self._asserted, []
            if asserted and error:
                # It may have been left in the middle of a firing.
                durable.delete_state(self._handle, _SESSION)
            elif asserted:
                durable.retract_facts(self._handle, f"[{','.join(asserted)}]")
        finally:
            self._lock.release()

    def _announce(self, facts: Sequence[tuple[str, Any]]) -> list[int]:
        messages = []
        for name, value in facts:
            if other := self._other_message.get(name):
                if name == GIVEN:
                    other = self._start_message(value)
                elif name in self._messages:
                    other = self._messages[name].get(value, other)
                messages.append(other)
        if not messages:
            return []
        self._asserted += messages
        _, state = durable.assert_facts(self._handle, f"[{','.join(messages)}]")
        first = durable.start_action_for_state(self._handle, state)
        fired, match = [], first[1] if first else None
        while match:
            # A match reads {"r12":{...}}.
            fired.append(int(match[3 : match.index('"', 3)]))
            match = durable.complete_and_start_action(self._handle, state)
        return fired
