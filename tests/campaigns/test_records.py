"""A case's record is plain JSON, and the summary sees the same tables from memory as from the disk."""

import gzip
import json

import numpy as np
import pytest

from mudline.campaigns.outcome import Outcome
from mudline.campaigns.store import Store, as_loaded
from mudline.output.tables import Table

AWKWARD = [np.nan, np.inf, -np.inf, -0.0, 5e-324, 1e22, 1.0, 0.1 + 0.2]


@pytest.mark.parametrize("name", ["Øresund 風", "not Unicode \udcff"])
def test_a_record_keeps_every_bit(tmp_path, name):
    numbers = np.append(AWKWARD, np.random.default_rng(1).lognormal(0, 50, 2000))
    columns = {
        "double": numbers,
        "single": numbers.clip(-1e9, 1e9).astype("f4"),
        "whole": np.arange(2008, dtype="i4"),
    }
    tables = {
        "full": Table(columns | {"text": np.full(2008, name, object)}),
        "empty": Table({"n": np.arange(0)}),
    }
    (tmp_path / "cases").mkdir()
    (store := Store(tmp_path)).save("key", outcome := Outcome({"name": name}, tables))
    record = json.loads(gzip.decompress(store.record("key").read_bytes()))
    assert np.array(record["tables"]["full"]["columns"]["double"]).tobytes() == numbers.tobytes()
    loaded, held = store.load("key"), as_loaded(outcome)
    assert loaded.case == record["case"] == {"name": name}
    assert loaded.tables["full"]["double"].tobytes() == numbers.tobytes()
    for title, table in loaded.tables.items():
        for column, cells in table.columns.items():
            np.testing.assert_array_equal(held.tables[title][column], cells, strict=True)
