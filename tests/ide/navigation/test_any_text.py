from hypothesis import given
from hypothesis import strategies as st

from tests.ide.navigation.any_text import exercise
from tests.syntax.texts import programs, soups


@given(st.one_of(soups, programs))
def test_every_feature_on_random_texts(text):
    exercise(text.encode())
