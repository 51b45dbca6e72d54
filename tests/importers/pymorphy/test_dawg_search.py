import random

import dawg
import pytest

from slovoform.importers.pymorphy.dawg_search import keys_up_to


@pytest.mark.parametrize("mark", ["=", "a=", "яb=", "z"])
def test_it_finds_what_listing_all_keys_would(tmp_path, mark):
    rng = random.Random(0)
    keys = {"".join(rng.choices("abя", k=rng.randint(0, 12))) + "=\n" for _ in range(5000)}
    dawg.CompletionDAWG(keys).save(str(tmp_path / "x.dawg"))
    expected = sorted(key.partition(mark)[0].encode() for key in keys if mark in key)
    assert sorted(keys_up_to(tmp_path / "x.dawg", mark.encode())) == expected
