"""Single figures: `draw`, `save` and the layout engine."""

import itertools
import math
import random
import re
import xml.etree.ElementTree as ET

import pytest
from driver import EVEN
from handouts import (
    code,
    compile_latex,
    deltahat_in,
    export,
    pdf_pages,
    run,
    write_notebook,
)

SVG = "{http://www.w3.org/2000/svg}"
PARTIAL = "dfa M { start p; accept r; p -> q : a; q -> r : b; r -> p : a; p -> dead : b; dead -> dead : a, b };"


def groups(folder, definitions, picture):
    run(folder, f'{definitions}\nsave({picture}, "f.svg")')
    return {group.get("id"): group for group in ET.parse(folder / "f.svg").iter(f"{SVG}g") if group.get("id")}


def labels(group):
    return ["".join(text.itertext()) for text in group.iter(f"{SVG}text")]


def places(drawn):
    """The label and the place of each node."""
    texts = [group.find(f"{SVG}text") for name, group in drawn.items() if name.startswith("n")]
    return [("".join(text.itertext()), (float(text.get("x")), float(text.get("y")))) for text in texts]


def random_moves(seed, states, symbols):
    chance = random.Random(seed)
    return [(state, symbol, chance.randrange(states)) for state in range(states) for symbol in symbols]


def machine(moves):
    return "dfa M { start s0; accept s1\n" + "\n".join(f"s{a} -> s{b} : {symbol}" for a, symbol, b in moves) + "\n};"


@pytest.mark.parametrize("states", [2, 3, 5, 8, 13, 30, 120])
def test_every_move_is_drawn_between_its_states(tmp_path, states):
    moves = random_moves(states, states, "ab")
    drawn = groups(tmp_path, machine(moves), "M")
    circles = {name[1:]: group.find(f"{SVG}circle") for name, group in drawn.items() if name.startswith("n")}
    centres = {name: (float(circle.get("cx")), float(circle.get("cy"))) for name, circle in circles.items()}
    (radius,) = {float(circle.get("r")) for circle in circles.values()}
    assert all(math.dist(a, b) > 2 * radius for a, b in itertools.combinations(centres.values(), 2))

    def state_at(path):
        point = tuple(map(float, re.findall(r"-?[\d.]+", path.get("d"))[:2]))
        (node,) = [node for node, centre in centres.items() if math.dist(point, centre) < radius + 3]
        return int(labels(drawn[f"n{node}"])[0][1:])

    read = []
    for edge in (group for name, group in drawn.items() if name.startswith("e")):
        line, head = edge.findall(f"{SVG}path")
        read += [(state_at(line), symbol, state_at(head)) for symbol in labels(edge)[0].split(", ")]
    assert sorted(read) == moves


def test_a_dense_machine_is_summarised(tmp_path):
    source = write_notebook(tmp_path / "in.ipynb", code(machine(random_moves(1, 200, "abcdefghij")) + "\nM"))
    page = export(source, "out.html", "--execute", "--hide-source").read_text()
    assert "<img" not in page and "<table" in page and re.search("too large to draw", page, re.IGNORECASE)


def test_options(tmp_path):
    assert set(dict(places(groups(tmp_path, PARTIAL, "draw(M, hide_dead=true)")))) == {"p", "q", "r"}
    down = dict(places(groups(tmp_path, PARTIAL, "draw(M, direction=down)")))
    assert down["p"][1] < down["q"][1] < down["r"][1]
    row = dict(places(groups(tmp_path, PARTIAL, "draw(M, row=[r, dead, p])")))
    assert row["r"][1] == row["dead"][1] == row["p"][1] and row["r"][0] < row["dead"][0] < row["p"][0]
    grid = dict(places(groups(tmp_path, PARTIAL, "draw(M, row=[[p, q], [dead, r]])")))
    assert (grid["r"], grid["dead"][0]) == ((grid["q"][0], grid["dead"][1]), grid["p"][0])
    for options, coloured in [("highlight=[q, dead]", {"q", "dead"}), ('path="ab"', {"p", "q", "r", "a", "b"})]:
        drawn = groups(tmp_path, PARTIAL, f"draw(M, {options})")
        assert {labels(group)[0] for group in drawn.values() if group.get("color")} == coloured


def test_labels_with_commas_are_stacked(tmp_path):
    pda = "pda P { start p; stack Z; accept p; p -> p : a, Z / AZ; p -> p : b, A / ε };"
    assert labels(groups(tmp_path, pda, "P")["e0-0"]) == ["a, Z / AZ", "b, A / ε"]


def test_the_leaves_of_a_tree_read_in_order(tmp_path):
    drawn = groups(tmp_path, "grammar G { S -> cAbB; A -> da; B -> e };", 'parse_tree(G, "cdabe")')
    assert "".join(label for label, _ in sorted(places(drawn), key=lambda node: node[1]) if label.islower()) == "cdabe"


def test_a_saved_picture_can_be_input(tmp_path):
    run(tmp_path, f'{PARTIAL}\nsave(M, "f.tex")')
    body = r"\documentclass{article}\usepackage{tikz,amsmath,amssymb}"
    body += r"\begin{document}\input{f}\input{f} After\end{document}"
    (tmp_path / "paper.tex").write_text(body)
    text = "".join(pdf_pages(compile_latex(tmp_path / "paper.tex")))
    assert text.count("dead") == 2 and "After" in text


def test_a_setting_chooses_another_graphviz(tmp_path):
    program = tmp_path / "dot"
    program.write_text('#!/bin/sh\necho "$@" >>calls\necho "node n0 0 0"\necho "node n1 1.5 0"\n')
    program.chmod(0o755)
    run(tmp_path, f'{EVEN}\nsave(Even, "f.svg")', DELTAHAT_DOT=str(program))
    assert "-Kdot -Tplain" in (tmp_path / "calls").read_text() and "cx='108'" in (tmp_path / "f.svg").read_text()
    done = deltahat_in(tmp_path, "run", "-", text=f'{EVEN}\nsave(Even, "f.svg")', DELTAHAT_DOT="./absent")
    assert done.returncode == 1 and "DELTAHAT_DOT" in done.stderr
