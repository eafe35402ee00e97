from hypothesis import given
from hypothesis import strategies as st

from tests.ide.navigation.any_text import exercise
from tests.syntax.texts import any_programs, soups


@given(st.one_of(soups, any_programs))
def test_every_feature_on_random_texts(text):
    exercise(text.encode())
