from hypothesis import given
from hypothesis import strategies as st

from tests.fuzz.fuzz_lo import exercise
from tests.syntax.texts import programs, soups


@given(st.one_of(soups, programs))
def test_what_the_fuzzer_asserts_holds_on_random_texts(text):
    exercise(text.encode())
