"""Selections that share a commit stay each user's own, and fail one by one."""

import pytest

from engine.errors import InputError
from tests.duties import HRC_EXAMPLE
from torquetrace.app.application import Application, Caller
from torquetrace.app.selecting import Enquiry, select_together
from torquetrace.base.errors import LogUnavailableError
from torquetrace.base.users import User
from torquetrace.log.verify import verify


@pytest.fixture
def asked(log, engine):
    application = Application(lambda: engine, lambda: log)

    def asked(user, power, reference=""):
        enquiry = Enquiry(HRC_EXAMPLE | {"power": power}, ["hrc"], reference=reference)
        return Caller(application, User(user, "select")), enquiry

    return asked


def test_each_gets_its_own_answer_or_error(asked, log):
    first, second, refused, third = select_together(
        [
            asked("sales", 45, "a"),
            asked("shop", 9, "b"),
            asked("sales", -1),
            asked("sales", 90, "c"),
        ]
    )
    assert isinstance(refused, InputError)
    stored = [log.decision(answer["id"]) for answer in (first, second, third)]
    # 16.7 Nm are required for each kW.
    assert [(d["user"], d["reference"], d["results"][0]["size"]) for d in stored] == [
        ("sales", "a", "180"),
        ("shop", "b", "110"),
        ("sales", "c", "230"),
    ]
    assert stored[0]["results"][0]["derivation"]["steps"]
    assert verify(log)["entries"] == 3


def test_a_fault_in_one_costs_the_others_nothing(asked, log, engine, monkeypatch):
    hrc = engine.for_catalogue("hrc")
    select = hrc.select

    def faulty(duty, *more):
        if duty.values["power"] == 13:
            raise RuntimeError
        return select(duty, *more)

    monkeypatch.setattr(hrc, "select", faulty)
    answers = select_together([asked("sales", power) for power in (12, 13, 14)])
    assert [type(answer) for answer in answers] == [dict, RuntimeError, dict]
    assert verify(log)["entries"] == 2


def test_without_a_commit_nobody_gets_an_id(asked, log):
    with log.database.transaction() as connection:
        connection.exec_driver_sql("DROP TABLE results")
    answers = select_together([asked("sales", 45), asked("sales", 46)])
    assert [type(answer) for answer in answers] == [LogUnavailableError] * 2
    assert list(log.rows()) == []
