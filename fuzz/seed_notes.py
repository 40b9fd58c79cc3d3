"""usage: seed_notes.py CORPUS NOTEBOOK...

Writes each Markdown cell, and each block of each stored output, to a file of its own.
"""

import base64
import json
import sys
import zlib
from collections.abc import Iterator
from pathlib import Path


def seeds(notebook: Path) -> Iterator[bytes]:
    for cell in json.loads(notebook.read_bytes())["cells"]:
        if cell["cell_type"] == "markdown":
            yield "".join(cell["source"]).encode()
        for output in cell.get("outputs", []):
            if packed := output.get("data", {}).get("application/vnd.deltahat.doc.v1"):
                yield from zlib.decompress(base64.b64decode("".join(packed)), -zlib.MAX_WBITS).splitlines()


if __name__ == "__main__":
    corpus, *notebooks = map(Path, sys.argv[1:])
    for notebook in notebooks:
        for number, seed in enumerate(seeds(notebook)):
            (corpus / f"{notebook.stem}-{number}").write_bytes(seed)
