"""`text`: words with facts filled in, such as an order code. Numbers appear without their unit."""

from kb import limits
from kb.constructs.body import Body, Found
from kb.diagnostics import Text
from kb.expressions.scope import Scope
from kb.expressions.wording import compile_template
from kb.facts import TEXT, Values


class FilledText(Body):
    """A value that is a text with facts filled in."""

    kind = "text"
    type = TEXT

    def __init__(self, text: Text, scope: Scope) -> None:
        self.template = compile_template(text, scope)
        self.reads, self.probes = self.template.reads, self.template.probes

    def evaluate(self, facts: Values, build: Values) -> Found:
        text = self.template.fill(build, facts, bare=True)
        # Texts that each repeat the one before would fill the memory.
        if len(text) > limits.FILE_BYTES:
            raise OverflowError
        return text, None
