import json
from concurrent.futures import ThreadPoolExecutor

import pytest

from tests.service.examples import FLEX_MIXER, MIXER
from torquetrace import Selector

STAMP = ("id", "recorded_at", "user", "reference", "program_version")


def unstamped(decision):
    return {key: value for key, value in decision.items() if key not in STAMP}


def count(api, reference):
    return len(api.get("/v1/decisions", params={"reference": reference}).json()["decisions"])


def test_the_worked_example(api):
    (result,) = api.post("/v1/selections", json=FLEX_MIXER).json()["results"]
    assert (result["status"], result["size"]) == ("selected", "D 120")
    assert (result["required_torque"], result["rated_torque"]) == (1193.75, 1330)


def test_python_gives_the_same_json(api, decision, served_rules):
    own = Selector(served_rules).select(MIXER)
    assert unstamped(decision) == unstamped(own.to_dict())
    whole = api.get(f"/v1/decisions/{decision['id']}", params={"derivations": True}).json()
    assert unstamped(whole) == unstamped(own.to_dict(derivations=True))


def test_the_command_line_gives_the_same_json(decision, served_rules, run, tmp_path):
    (tmp_path / "duty.json").write_text(json.dumps(MIXER))
    printed = run("select", "--duty", "duty.json", "--format", "json", "--rules", served_rules)
    assert json.loads(printed.stdout).keys() == decision.keys()
    assert unstamped(json.loads(printed.stdout)) == unstamped(decision)


def test_a_decision_is_fetched_again_byte_for_byte(api):
    made = api.post("/v1/selections", json=FLEX_MIXER)
    for decision_id in (made.json()["id"], made.json()["id"][:12].upper()):
        assert api.get(f"/v1/decisions/{decision_id}").content == made.content


def test_a_question_is_an_ordinary_recorded_answer(api):
    reply = api.post("/v1/selections", json={"duty": MIXER | {"machine": "pump"}})
    assert reply.status_code == 200
    assert reply.json()["questions"][0]["input"] == "machine"
    assert api.get(f"/v1/decisions/{reply.json()['id']}").json() == reply.json()


def test_an_override_is_recorded_with_its_reason(api):
    body = FLEX_MIXER | {"overrides": {"flex.operating_factor": 1}, "reason": "Measured on site"}
    (result,) = api.post("/v1/selections", json=body).json()["results"]
    factor = next(f for f in result["factors"] if f["name"] == "operating_factor")
    assert (factor["basis"], factor["reason"]) == ("override", "Measured on site")
    assert result["required_torque"] == 477.5 * (1 + 0.75)


def test_null_counts_as_left_out(api):
    body = {"duty": MIXER | {"ambient": None}, "catalogues": None, "reference": None}
    assert len(api.post("/v1/selections", json=body).json()["results"]) == 5


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_body_as_windows_saves_it_and_curl_sends_it(api, encoding):
    text = json.dumps({"duty": MIXER | {"ambient": "104 °F"}}, ensure_ascii=False)
    form = {"Content-Type": "application/x-www-form-urlencoded"}
    reply = api.post("/v1/selections", content=text.encode(encoding), headers=form)
    assert reply.json()["duty"]["ambient"] == pytest.approx(40)


def test_retries_with_one_key_give_one_decision_even_at_once(api):
    body, key = FLEX_MIXER | {"reference": "retried"}, {"Idempotency-Key": "order-17"}
    with ThreadPoolExecutor(8) as pool:
        replies = list(
            pool.map(lambda _: api.post("/v1/selections", json=body, headers=key), range(8))
        )
    assert {reply.status_code for reply in replies} == {200}
    assert len({reply.content for reply in replies}) == 1
    assert count(api, "retried") == 1


def test_without_a_key_each_request_is_a_decision(api):
    for _ in range(2):
        api.post("/v1/selections", json=FLEX_MIXER | {"reference": "repeated"})
    assert count(api, "repeated") == 2


def test_a_key_cannot_stand_for_another_request(api):
    key = {"Idempotency-Key": "order-18"}
    api.post("/v1/selections", json=FLEX_MIXER, headers=key).raise_for_status()
    reply = api.post("/v1/selections", json={"duty": MIXER | {"speed": 1000}}, headers=key)
    assert reply.status_code == 409
    assert reply.json()["errors"][0]["field"] == "Idempotency-Key"


def test_a_refused_request_does_not_use_up_its_key(api):
    key = {"Idempotency-Key": "order-19"}
    assert api.post("/v1/selections", json={"duty": {"speed": -1}}, headers=key).status_code == 422
    assert api.post("/v1/selections", json=FLEX_MIXER, headers=key).status_code == 200


def test_a_fitted_size_is_judged_at_a_gearboxs_output(api):
    # 9550 × 22 / 1470 × 20 = 2858.5 Nm: size 230 carries 2000 Nm and size 280 3150 Nm.
    duty = {"power": 22, "speed": 1470, "load_class": "G", "gear_ratio": 20}
    body = {"duty": duty | {"gearbox_side": "output"}, "catalogues": ["hrc"], "size": "230"}
    (result,) = api.post("/v1/selections", json=body).json()["results"]
    assert (result["status"], result["judged"]["smallest_size"]) == ("no_fit", "280")
