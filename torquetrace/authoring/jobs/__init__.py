"""The everyday changes to a rule book, each as one form. A new job is a class listed here."""

from torquetrace.authoring.jobs.catalogues import EnterEdition, StartCatalogue
from torquetrace.authoring.jobs.company import Discontinue, KeepFigures, SetMargin
from torquetrace.authoring.jobs.lists import AddChoice, AddMachine, AddWord
from torquetrace.authoring.jobs.model import Job
from torquetrace.authoring.jobs.sizes import AddSize
from torquetrace.authoring.jobs.wording import Reword

__all__ = ["JOBS", "Job"]

JOBS: dict[str, type[Job]] = {
    "machine": AddMachine,
    "word": AddWord,
    "choice": AddChoice,
    "size": AddSize,
    "discontinue": Discontinue,
    "margin": SetMargin,
    "figures": KeepFigures,
    "wording": Reword,
    "catalogue": StartCatalogue,
    "edition": EnterEdition,
}
