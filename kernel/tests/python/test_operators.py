"""Operators on random languages of mixed kinds, against the same operations on sets of short words."""

import itertools
import json
import random
import subprocess

LONGEST = 4
ALL = {"".join(word) for length in range(LONGEST + 1) for word in itertools.product("ab", repeat=length)}
DESCRIPTIONS = {
    "{ a^n b^n | n >= 0 }": lambda w: w == "a" * (len(w) // 2) + "b" * (len(w) // 2),
    "{ w w | w in {a,b}* }": lambda w: w == w[: len(w) // 2] * 2,
    "{ w in {a,b}* | w == w^R }": lambda w: w == w[::-1],
    '{ w in {a,b}* | count(w, "a") % 2 == 1 }': lambda w: w.count("a") % 2 == 1,
    "{ a^n | n >= 2 }": lambda w: "b" not in w and len(w) >= 2,
}
UNARY = {
    "{}*": lambda x: star(x),
    "plus({})": lambda x: concat(x, star(x)),
    "{}^2": lambda x: concat(x, x),
    "{}^0": lambda x: {""},
    "{}^R": lambda x: {w[::-1] for w in x},
    "complement({}, over={{a, b}})": lambda x: ALL - x,
    'homomorphism({}, {{a -> "b", b -> "ab"}})': lambda x: {w.translate({97: "b", 98: "ab"}) for w in x} & ALL,
    'inverse_homomorphism({}, {{a -> "b", b -> ""}})': lambda x: {w for w in ALL if "b" * w.count("a") in x},
    **{f"{name}({{}})": lambda x: x for name in ("to_dfa", "to_regex", "to_grammar", "to_pda", "to_tm")},
}
BINARY = {"|": set.union, "&": set.intersection, "-": set.difference, "△": set.symmetric_difference}


def concat(left, right):
    return {u + v for u in left for v in right} & ALL


def star(words):
    closure = {""}
    for _ in range(LONGEST):
        closure |= concat(closure, words)
    return closure


def evaluate(deltahat, code):
    """The last value, or None if some step is refused."""
    done = subprocess.run([deltahat, "run", "--json", "-"], input=code, capture_output=True, text=True)
    assert done.returncode in (0, 1) and "internal error" not in done.stdout, code
    return json.loads(done.stdout.splitlines()[-1]).get("value")


def atom(deltahat, draw):
    kind = draw.randrange(6)
    if kind == 0:
        text, holds = draw.choice(list(DESCRIPTIONS.items()))
        return text, set(filter(holds, ALL))
    if kind == 1:
        words = draw.sample(sorted(ALL), draw.randrange(1, 4))
        return "{" + ", ".join(f'"{word}"' for word in words) + "}", set(words)
    text = f"random_{draw.choice(['dfa', 'nfa', 'grammar'])}(3, seed={draw.randrange(999)}, over={{a, b}})"
    return text, set(evaluate(deltahat, f"words({text}, {LONGEST})"))


def language(deltahat, draw, depth):
    if depth == 0:
        return atom(deltahat, draw)
    text, words = language(deltahat, draw, depth - 1)
    if draw.random() < 0.5:
        form, operation = draw.choice(list(UNARY.items()))
        return form.format(f"({text})"), operation(words)
    sign, operation = draw.choice([*BINARY.items(), (".", concat)])
    other, other_words = language(deltahat, draw, draw.randrange(depth))
    return f"({text}) {sign} ({other})", operation(words, other_words)


def test_results_have_the_right_words_and_proofs_agree_with_them(deltahat):
    cases, compared = 100, 0
    for seed in range(cases):
        draw = random.Random(seed)
        (left, ours), (right, theirs) = (language(deltahat, draw, draw.randrange(1, 4)) for _ in range(2))
        setup = f"X = {left}; Y = {right};\n"
        listed = evaluate(deltahat, f"{setup}words(X, {LONGEST})")
        if listed is None:
            continue
        compared += 1
        assert set(listed) == ours, left
        question, against = draw.choice(
            [("equivalent(X, Y", ours ^ theirs), ("subset(X, Y", ours - theirs), ("is_empty(X", ours)]
        )
        verdict = evaluate(deltahat, f"{setup}{question}, upto={LONGEST})")
        if verdict and against and "to_tm" in setup:
            # A Turing machine may leave the first difference undecided.
            assert verdict["answer"] is None or verdict["witness"] in against, setup
        elif verdict and against:
            assert (verdict["answer"], verdict["witness"]) == (False, min(against, key=lambda w: (len(w), w))), setup
        elif verdict and verdict["answer"] is False:
            assert len(verdict["witness"]) > LONGEST, setup
    assert compared > cases / 2
