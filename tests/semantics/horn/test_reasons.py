"""What the hover says of a proof by Horn resolution."""

from lo_lsp.ide.reasons.saturation import saturation_reasons
from tests.ide.analysed import opened
from tests.semantics.horn.asking import answer_to, protocol


def sentences(text):
    _, analysis = opened(text, frozenset())
    saturation = answer_to(analysis.spec.program, 0)
    return list(saturation_reasons(analysis, saturation, saturation.targets))


def test_it_says_on_what_terms_a_name_stays_secret():
    found = sentences(protocol("nsl"))
    assert found[0] == (
        "No run produces `knows(Nb)` for any `Nb` made by `b1`, "
        "unless its `A` was made by `new_corrupt`."
    )
    assert not any("#" in sentence for sentence in found)


def test_it_names_the_state_that_the_proof_follows():
    found = sentences(protocol("pkcs11_fixed"))
    assert found[0] == "No run produces `knows(K)` for any `K` made by `new_key`."
    assert "The proof uses that each copy of `blank` is consumed at most once." in found


def test_a_name_that_leaks_in_the_end_is_not_called_secret():
    assert not any("No run produces" in s for s in sentences(protocol("nssk_amended")))
