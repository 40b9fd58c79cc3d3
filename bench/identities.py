"""Identities and theorems at the size of a course, each with its whole written proof."""

from collections.abc import Iterator

from measure import duration, median_of, print_table, process

CALLS = [
    "prove(/(rs+r)*r/ == /r(sr+r)*/)",
    "prove(/(1+00*1) + (1+00*1)(0+10*1)*(0+10*1)/ == /0*1(0+10*1)*/)",
    "prove(/(aa*bb*)*/ == /ε + a(a+b)*b/)",
    "prove(/(0+1(01*0)*1)*/ == /0* + 0*1(10*1+01*0)*10*/)",
    # No short chain is found for these three, so they use up the whole search.
    "prove(/(aaa)*(ε+a+aa)/ == /a*/)",
    "prove(/(r+s)*rs(r+s)* + s*r*/ == /(r+s)*/)",
    "prove(/(aaa+aaaaa)*/ == /ε + a^3 + a^5 + a^6 + a^8 a*/)",
    "prove(/(r+s)*/ == /r* + s*/)",
    'prove("the halting problem is undecidable")',
    "prove(tm_regularity)",
    "closure(decidable, star)",
]


def seconds(call: str) -> float:
    return median_of(lambda: process(["deltahat", "run", "-"], call), 3).seconds


def rows() -> Iterator[list[str]]:
    for call in CALLS:
        yield [f"`{call}`", duration(seconds(call))]


def report() -> None:
    print_table(["Proved", "Time"], rows())
