import random

from rmcdp.store.differences import difference, unpacked


def test_any_text_comes_back_from_its_difference():
    chance = random.Random(0)
    pieces = ["}", "{", '{"a":1}', '{"b":"é}"}', ",", "\n", "[", "🚚"]
    for _ in range(500):
        text, base = ("".join(chance.choices(pieces, k=chance.randrange(12))) for _ in range(2))
        assert unpacked(difference(text, base), base) == text
