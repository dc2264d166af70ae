"""Instances follow the log, and never over an edit."""

import shutil
import time

import pytest

from kb.folder import version_in
from kb.loader import load_book
from tests.publishing.books import (
    DUTY,
    FILE,
    PRINTED,
    act,
    edit_by_hand,
    in_folder,
    publish,
    served,
)
from tests.servers import client_of, running_server, wait_until
from tests.web.visitors import RULES, Site
from torquetrace.app.application import Caller
from torquetrace.app.commits import Commit
from torquetrace.base.errors import ConflictError
from torquetrace.base.users import local_user
from torquetrace.log.chain import PUBLICATION, pack


def health(site):
    site.service.rules.refresh()
    return site.visitor().client.get("/healthz").json()


@pytest.mark.long
def test_two_real_instances_end_on_the_same_version(
    tmp_path, database_url, folder, other_folder, invoke
):
    with (
        running_server(tmp_path / "one", rules=folder, database=database_url) as one,
        running_server(tmp_path / "two", rules=other_folder, database=database_url) as two,
        client_of(one) as first,
        client_of(two) as second,
    ):
        for source, factor in ((folder, 1.8), (other_folder, 1.9)):
            edit_by_hand(source, M=factor)
            where = "--rules", source, "--database", database_url
            assert invoke("rules", "publish", "--reason", "Higher", *where).exit_code == 0
            version = version_in(source)

            def all_agree(version=version):
                serving = [api.get("/healthz").json()["rules_version"] for api in (first, second)]
                return {*serving, version_in(folder), version_in(other_folder)} == {version}

            wait_until(all_agree, "both to follow")
        (result,) = first.post("/v1/selections", json={"duty": DUTY}).json()["results"]
        assert result["service_factor"] == 1.9
        assert FILE in two.events("folder_written")[0]["files"]


def test_an_instance_that_starts_later_on_a_fresh_copy_follows(tmp_path, site, anna):
    before = site.files()
    publish(anna, M=1.8)
    time.sleep(0.02)
    for name, content in before.items():
        (tmp_path / "fresh" / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / "fresh" / name).write_bytes(content)
    with Site(tmp_path / "log.sqlite", tmp_path / "fresh") as late:
        assert late.files() == site.files() != before


def test_the_shipped_book_is_never_written(tmp_path, anna):
    before = version_in(RULES)
    publish(anna, M=1.8)
    with Site(tmp_path / "log.sqlite") as shipped:
        assert served(shipped) == (1.8, 2.5) and health(shipped)["status"] == "ok"
    assert version_in(RULES) == before


def test_a_folder_that_cannot_be_written_is_served_from_the_log(other, anna, tmp_path):
    # A link out of the folder stops root too, which a read-only folder would not.
    (other.rules / ".publishing.json").symlink_to(tmp_path / "no" / "such" / "place")
    publish(anna, M=1.8)
    assert (served(other), in_folder(other.rules)) == ((1.8, 2.5), PRINTED)
    assert "cannot be written" in health(other)["detail"]


def test_an_edit_is_kept_and_named_until_it_is_moved_into_a_draft(site, other, anna):
    edit_by_hand(other.rules, S=2.6)
    assert (served(other), health(other)["status"]) == ((1.75, 2.6), "ok")
    publish(anna, M=1.8)
    assert served(other) == in_folder(other.rules) == (1.75, 2.6)
    told = health(other)
    assert (told["status"], told["published_version"]) == ("degraded", version_in(site.rules))

    ben = other.visitor("edit", "ben")
    refusal = publish(ben, S=2.7)
    assert refusal.status == 409 and "edits that are not published" in refusal.text
    act(ben, refusal, "/discard")
    draft = act(ben, ben.get("/rules"), "/folder")
    assert served(other) == in_folder(other.rules) == (1.8, 2.5)
    act(ben, draft, "/update")
    ben.publish()
    assert served(site) == served(other) == (1.8, 2.6) and health(other)["status"] == "ok"


def test_an_edit_on_top_of_the_published_rules_is_served_and_goes_out_next(site, other, anna):
    publish(anna, M=1.8)
    edit_by_hand(site.rules, S=2.6)
    assert (served(site), served(other)) == ((1.8, 2.6), (1.8, 2.5))
    assert health(site)["status"] == "ok" and "not published" in anna.get("/rules").text
    publish(anna, M=1.9)
    assert served(site) == served(other) == (1.9, 2.6)


def test_an_earlier_version_that_is_put_back_is_an_edit(tmp_path, site, other_folder, anna):
    publish(anna, M=1.8)
    time.sleep(0.02)
    for path in filter(lambda path: path.is_file(), other_folder.rglob("*")):
        shutil.copyfile(path, site.rules / path.relative_to(other_folder))
    with Site(tmp_path / "log.sqlite", site.rules) as restarted:
        assert served(site) == served(restarted) == in_folder(site.rules) == PRINTED


def test_a_publication_of_the_first_release_moves_no_folder(site, other):
    edit_by_hand(site.rules, M=1.8)
    old, new, log = load_book(other.rules), load_book(site.rules), site.service.log
    content = {"format": 1, "rules_version": new.version, "previous_version": old.version}
    log.append([pack(content | {"reason": "Then"}, kind=PUBLICATION)], [old, new], "desk")
    assert served(other) == PRINTED and health(other)["published_version"] is None


def test_of_two_who_saw_the_same_log_only_the_first_commits(database_url, folder):
    with Site(database_url, folder) as site:
        caller, book = Caller(site.service.application, local_user()), load_book(folder)
        commits = [Commit(caller, caller.log.timeline(), folder) for _ in range(2)]
        for commit in commits:
            commit.add(PUBLICATION, book, book, "At once", {})
        commits[0].make()
        with pytest.raises(ConflictError, match="just changed"):
            commits[1].make()


def test_an_altered_publication_is_not_followed(site, other, anna):
    publish(anna, M=1.8)
    with site.service.log.database.transaction() as connection:
        connection.exec_driver_sql("UPDATE entries SET author = 'ben'")
    assert (served(other), health(other)["status"]) == (PRINTED, "degraded")
    assert "was altered" in other.visitor("edit").get("/rules").text
