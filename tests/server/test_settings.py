"""A setting is read or warned of, whatever its shape, and whenever it comes."""

from benchmarks.lsp_stream import Buffer
from tests.specs import FLAWED_LOCK

PULLS = {"workspace": {"configuration": True}}
PUSH = "workspace/didChangeConfiguration"


def is_unicode(spec):
    return bool(spec.request("formatting", options={"tabSize": 2, "insertSpaces": True}))


def test_every_shape_is_read_and_a_setting_that_is_gone_has_its_default(wire):
    wire.start({})
    spec, bare = Buffer(wire, "p o- q.\n"), {"spelling": "unicode"}
    for sent in ({"lo.spelling": "unicode"}, bare, {"lo-lsp": bare}, {"lo": {"lo": bare}}):
        wire.notify(PUSH, settings=sent)
        assert is_unicode(spec)
        wire.notify(PUSH, settings={"other": {"spelling": 1}, "other.timeout": "soon", "x": 1})
        assert is_unicode(spec)
        wire.notify(PUSH, settings={"lo": {"serverPath": "", "trace": {"server": "off"}}})
        assert not is_unicode(spec)
    assert wire.pop_ups() == []


def test_what_cannot_be_read_is_warned_of_once(wire):
    wire.start({}, initializationOptions={"timout": 5})
    for _ in range(2):
        wire.configure(checkon="save", disabledLints=["dead-rul", "syntax-error"])
    wire.notify(PUSH, settings={"lo": "fast"})
    assert wire.pop_ups() == [
        "There is no setting `lo.timout`. Did you mean `timeout`?",
        "There is no setting `lo.checkon`. Did you mean `checkOn`?",
        "The setting lo.disabledLints has `dead-rul`, which is not a diagnostic code."
        " Did you mean `dead-rule`?",
        "The setting lo.disabledLints has `syntax-error`, but an error cannot be silenced.",
        "The section lo must be an object that holds settings.",
    ]


def test_an_empty_answer_takes_away_only_what_the_last_answer_gave(wire):
    wire.start(PULLS, initializationOptions={"settings": {"lo": {"spelling": "unicode"}}})
    wire.answer("workspace/configuration", [{}])
    spec = Buffer(wire, "p o- q.\n")
    assert is_unicode(spec)
    for pushed, pulled, expected in [
        (None, {"spelling": "ascii"}, False),
        (None, None, True),
        ({"lo.spelling": "ascii"}, None, False),
        ({}, None, True),
    ]:
        wire.notify(PUSH, settings=pushed)
        wire.answer("workspace/configuration", [pulled])
        assert is_unicode(spec) == expected


def test_check_on_save_checks_a_file_that_was_opened_first(wire):
    wire.start()
    lock = Buffer(wire, FLAWED_LOCK)
    wire.configure(checkOn="save")
    assert lock.verdict()["state"] == "failed"


def test_a_change_to_check_on_save_checks_what_is_saved_and_no_more(wire):
    wire.start()
    wire.configure(checkOn="demand")
    saved, edited = Buffer(wire, FLAWED_LOCK), Buffer(wire, FLAWED_LOCK, "untitled:edited")
    edited.edit(0, 0, 0, "p o- q. ")
    assert wire.told("lo/status")[-1]["state"] == "idle"
    wire.configure(checkOn="save")
    assert saved.verdict()["state"] == "failed"
    assert {s["state"] for s in wire.told("lo/status") if s["uri"] == edited.uri} == {"idle"}
