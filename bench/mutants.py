"""The model answers of the course, and every way to change one in one place."""

import json
import re
import subprocess
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

NOTEBOOKS = Path(__file__).resolve().parent.parent / "notebooks"
PATIENCE = 600

Rule = tuple[list[str], list[str]]


@dataclass
class Model:
    exercise: str
    # Cell text that binds Spec to the exercise's language.
    setup: str
    # The answer, as `deltahat run --json` prints it.
    value: dict[str, Any]


def evaluate(program: str, setup: str, expressions: list[str]) -> list[Any]:
    """The value of each expression, or None where it is an error."""
    values: list[Any] = []
    while len(values) < len(expressions):
        script = "\n".join([setup, *expressions[len(values) :]])
        command = [program, "run", "--json", "-"]
        done = subprocess.run(command, input=script, capture_output=True, text=True, timeout=PATIENCE)
        rows = [json.loads(line) for line in done.stdout.splitlines()]
        if not rows:
            raise RuntimeError(done.stderr[-300:])
        # An error ends the run, so the rest are asked again.
        values.extend(row.get("value") for row in rows)
    return values


def value_after(program: str, cells: list[str], expression: str) -> dict[str, Any]:
    script = "\n".join([*cells, expression])
    command = [program, "run", "--json", "-"]
    done = subprocess.run(command, input=script, capture_output=True, text=True, cwd=NOTEBOOKS, timeout=PATIENCE)
    value: dict[str, Any] = json.loads(done.stdout.splitlines()[-1])["value"]
    return value


def definitions(cell: str) -> list[str]:
    """The statements of a cell that give a name to something other than an exercise."""
    block = r"^(?!exercise)\w+ \w+ \{(?:[^\n]*\};?(?: *//[^\n]*)?$|.*?^\})"
    assignment = r"^(?:explain )?\w+ = (?:[^\n]*\{\n.*?^\}|[^\n]*)"
    found = re.findall(f"{block}|{assignment}", cell, re.MULTILINE | re.DOTALL)
    return [statement.removeprefix("explain ") for statement in found]


def needed(statements: list[str], expression: str) -> list[str]:
    """The last definition of each name that `expression` may depend on, in their order."""
    names = set(re.findall(r"\w+", expression))
    kept: list[str] = []
    for statement in reversed(statements):
        first, second = statement.split()[:2]
        name = first if second == "=" else second
        if name in names:
            names.remove(name)
            if second == "=":
                names.update(re.findall(r"\w+", statement.partition("=")[2]))
            kept.insert(0, statement)
    return kept


def models(program: str) -> Iterator[Model]:
    """The answers to the exercises that ask for a language."""
    for notebook in sorted(NOTEBOOKS.glob("*.ipynb")):
        cells = json.loads(notebook.read_text("utf-8"))["cells"]
        statements: list[str] = []
        setups: dict[str, str] = {}
        for cell in ("".join(cell["source"]) for cell in cells if cell["cell_type"] == "code"):
            statements += definitions(cell)
            for name, body in re.findall(r"^exercise (\w+) \{\n(.*?)^\}", cell, re.MULTILINE | re.DOTALL):
                if wanted := re.search(r"^\s*language (.*)$", body, re.MULTILINE):
                    setups[name] = "\n".join([*needed(statements, wanted[1]), f"Spec = {wanted[1]};"])
            for name, answer in re.findall(r"^answer\((\w+), (.*)\)$", cell, re.MULTILINE):
                if name in setups:
                    value = value_after(program, needed(statements, answer), answer)
                    if isinstance(value, dict) and "source" in value:
                        yield Model(f"{notebook.name[:2]} {name}", silenced(program, setups[name]), value)


def silenced(program: str, setup: str) -> str:
    """Cell text that binds Spec and nothing else, and prints nothing."""
    source = value_after(program, [setup], "Spec")["source"]
    return f"Spec = {unnamed(source)};"


def unnamed(source: str) -> str:
    return re.sub(r"^(\w+) \w+ \{", r"\1 {", source.strip())


def changes(parts: list[str], choices: list[str]) -> Iterator[list[str]]:
    """One part left out, added, replaced, or exchanged with the next."""
    for at in range(len(parts) + 1):
        before = parts[:at]
        yield from ([*before, new, *parts[at:]] for new in choices)
        if at < len(parts):
            yield before + parts[at + 1 :]
            yield from ([*before, new, *parts[at + 1 :]] for new in choices)
        if at + 1 < len(parts):
            yield [*before, parts[at + 1], parts[at], *parts[at + 2 :]]


def of_grammar(value: dict[str, Any]) -> Iterator[str]:
    variables = value["variables"]
    rules: list[Rule] = [(left, right) for left, right in value["rules"]]

    def side(letters: list[str]) -> str:
        return " ".join(one if one in variables else f"'{one}'" for one in letters) or "ε"

    def written(rules: list[Rule]) -> str:
        lines = [f"{side(left)} -> {side(right)}" for left, right in rules]
        heading = [f"variables {', '.join(variables)}", f"start {value['start']}"]
        return "grammar {\n" + "\n".join(heading + lines) + "\n}"

    for at, (left, right) in enumerate(rules):
        others = rules[:at] + rules[at + 1 :]
        yield written(others)
        for changed in changes(right, variables + value["terminals"]):
            yield written([*others, (left, changed)])
        for place in range(len(left)):
            for variable in variables:
                yield written([*others, ([*left[:place], variable, *left[place + 1 :]], right)])


def fields_of(line: str) -> list[list[str]]:
    """The moves on a line of a machine's source, each as its fields."""
    if delta := re.fullmatch(r"δ\((.*?)\) = \{?\((.*)\)\}?", line):
        return [delta[1].split(", ") + result.split(", ") for result in delta[2].split("), (")]
    if arrow := re.fullmatch(r"(\S+) -> (\S+) : (.*)", line):
        return [[arrow[1], symbol, arrow[2]] for symbol in arrow[3].split(", ")]
    return []


def of_machine(value: dict[str, Any], alphabet: list[str]) -> Iterator[str]:
    kind = value["kind"]
    lines = [line.strip() for line in value["source"].strip().splitlines()[1:-1]]
    if kind == "dfa":
        # In an NFA, a state that is named like a set needs quotes.
        lines = [re.sub(r"\{\S*\}", r"'\g<0>'", line) for line in lines]
    moves = [move for line in lines for move in fields_of(line)]
    heading = [line for line in lines if not fields_of(line) and not line.startswith("alphabet ")]
    heading.append(f"alphabet {', '.join(alphabet)}")

    def column(*places: int) -> list[str]:
        return sorted({move[place] for move in moves for place in places})

    if kind == "pda":
        form = "δ({}, {}, {}) = ({}, {})"
        states = column(0, 3)
        stack = sorted(set("".join(column(2, 4))) - {"ε"})
        choices = [states, [*alphabet, "ε"], [*stack, "ε"], states, []]
    elif kind in ("tm", "lba"):
        form = "δ({}, {}) = ({}, {}, {})"
        states = column(0, 2)
        choices = [states, column(1, 3), states, column(1, 3), ["L", "R", "S"]]
    else:
        form = "{0} -> {2} : {1}"
        states = column(0, 2)
        choices = [states, alphabet, states]
        # A changed move may give a DFA a choice.
        kind = "nfa"

    def written(heading: list[str], moves: list[list[str]]) -> str:
        return f"{kind} {{\n" + "\n".join(heading + [form.format(*move) for move in moves]) + "\n}"

    for at, move in enumerate(moves):
        others = moves[:at] + moves[at + 1 :]
        yield written(heading, others)
        if kind == "pda":
            pushed = list(move[4].replace("ε", ""))
            choices[4] = ["".join(word) or "ε" for word in changes(pushed, stack)]
        for place, options in enumerate(choices):
            for new in options:
                yield written(heading, [*others, [*move[:place], new, *move[place + 1 :]]])
    for state in states:
        yield written([f"start {state}" if line.startswith("start ") else line for line in heading], moves)
        yield written([toggled(line, state) if line.startswith("accept ") else line for line in heading], moves)


def toggled(line: str, state: str) -> str:
    finals = sorted(set(line.removeprefix("accept ").split(", ")) ^ {state})
    return f"accept {', '.join(finals)}" if finals else ""


def of_regex(source: str, alphabet: list[str]) -> Iterator[str]:
    signs = re.findall(r"\^\+|\S", source.strip("/"))
    for changed in changes(signs, [*alphabet, "*", "+"]):
        yield f"/{' '.join(changed)}/"


def of_description(source: str) -> Iterator[str]:
    for number in re.finditer(r"\d+", source):
        for new in (int(number[0]) - 1, int(number[0]) + 1):
            yield f"{source[: number.start()]}{new}{source[number.end() :]}"
    for relation in re.finditer(r"[<>=!]=?", source):
        for sign in ("<", "<=", "=", "!=", ">=", ">"):
            yield f"{source[: relation.start()]}{sign}{source[relation.end() :]}"


def of_set(source: str, alphabet: list[str]) -> Iterator[str]:
    words = json.loads(f"[{source[1:-1]}]")
    for at, word in enumerate(words):
        for changed in [[], *(["".join(new)] for new in changes(list(word), alphabet))]:
            yield "{" + json.dumps(words[:at] + changed + words[at + 1 :])[1:-1] + "}"


def mutants(model: Model, alphabet: list[str]) -> list[str]:
    """Cell text for each. Some are not well formed, and some have the same language."""
    source = model.value["source"]
    kind = model.value["kind"]
    if kind == "grammar":
        found = of_grammar(model.value)
    elif kind == "regex":
        found = of_regex(source, alphabet)
    elif kind == "set":
        found = of_set(source, alphabet)
    elif kind == "language":
        found = of_description(unnamed(source))
    else:
        found = of_machine(model.value, alphabet)
    return list(dict.fromkeys(found))
