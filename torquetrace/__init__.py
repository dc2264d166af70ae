"""Select shaft couplings from makers' catalogues, and show why. Only these names are public."""

from torquetrace.base.import_names import refuse_other_modules_of_our_names

refuse_other_modules_of_our_names()

from engine.errors import InputError
from kb.diagnostics import RuleBookError
from torquetrace.decision import Decision
from torquetrace.selector import Selector
from torquetrace.version import __version__

__all__ = ["Decision", "InputError", "RuleBookError", "Selector", "__version__"]
