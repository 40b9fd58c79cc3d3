"""A seeded sample of the benchmark's mutants: no wrong answer passes its check."""

import pytest
from driver import BINARY, ROOT


def test_mutants_of_the_model_answers_are_caught(monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.syspath_prepend(ROOT / "bench")
    import checking

    # An unoptimised build cannot afford the whole of the deeper search.
    monkeypatch.setattr(checking, "MOST_WORDS", 5_000)
    monkeypatch.setattr(checking, "LONG_MEMBERS", 20)
    monkeypatch.setattr(checking, "TYPE_1_LENGTH", 6)
    counts = checking.power(str(BINARY), most=5)
    assert {"dfa", "regex", "grammar", "pda", "tm"} <= set(counts)
    assert counts["all"]["caught"] > 120
    assert checking.share_caught(counts["all"]) >= 0.99
