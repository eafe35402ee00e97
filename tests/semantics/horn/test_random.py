from unittest.mock import patch

from hypothesis import given, settings
from hypothesis import strategies as st

from lo_lsp.semantics.evidence.saturation import Saturation
from lo_lsp.semantics.report import Reach
from lo_lsp.semantics.search import table
from lo_lsp.semantics.search.horn.search import VARIANTS
from tests.semantics.horn.asking import answer_to, is_accepted, saturated
from tests.semantics.horn.random_protocols import comes_to_a_target, random_spec
from tests.specs import checked, program_of

specs = st.randoms(use_true_random=True).map(random_spec)


@settings(max_examples=80)
@given(specs, st.sampled_from(list(VARIANTS)))
def test_the_kernel_accepts_a_set_with_no_alarm_and_none_for_an_unsafe_spec(text, variant):
    program = program_of(text)
    saturation, alarms = saturated(program, variant, effort=4_000)
    if saturation is not None and not alarms:
        assert is_accepted(program, saturation)
        assert not comes_to_a_target(program, 50)
    elif saturation is not None and comes_to_a_target(program, 50):
        assert not is_accepted(program, saturation)


@settings(max_examples=50)
@given(specs)
def test_no_other_search_disagrees(text):
    program = program_of(text)
    answer = answer_to(program, effort=10_000)
    others = {name: row for name, row in table.SEARCHES.items() if "horn" not in row.entry}
    with patch.dict(table.SEARCHES, others, clear=True):
        status = checked(program, 15_000).statuses[len(program.clauses) - 1]
    if answer is not None:
        is_safe = isinstance(answer, Saturation)
        assert status.reach is not (Reach.REACHABLE if is_safe else Reach.UNREACHABLE)
