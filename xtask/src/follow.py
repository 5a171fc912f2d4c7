"""Runs the code of a notebook or of a Markdown page, as its reader would.

A page's `python` blocks run in one session, and its `sh` blocks in a shell. A `text` block must match what the block
before it printed, where `...` stands for anything.
"""

import contextlib
import doctest
import io
import subprocess
import sys
import warnings
from pathlib import Path

import springscale


def follow_page(path: Path) -> str:
    warnings.simplefilter("error", springscale.UnverifiedWarning)
    session, printed, compared = {"__name__": "__main__"}, "", 0
    for block in path.read_text(encoding="utf-8").split("```")[1::2]:
        language, _, body = block.partition("\n")
        if language == "python":
            with contextlib.redirect_stdout(io.StringIO()) as output:
                exec(compile(body, f"a block of {path.name}", "exec"), session)
            printed = output.getvalue()
        elif language == "sh":
            printed = subprocess.check_output(["sh", "-ec", body], encoding="utf-8")
        elif language == "text":
            if not doctest.OutputChecker().check_output(body, printed, doctest.ELLIPSIS):
                sys.exit(f"{path} is out of date: it shows\n{body}but its code printed\n{printed}")
            compared += 1
    if not compared:
        sys.exit(f"{path} shows no output to compare")
    return f"every block ran, and {compared} outputs match the page"


def follow_notebook(path: Path) -> str:
    import nbclient
    import nbformat

    notebook = nbclient.execute(nbformat.read(path, as_version=4))
    results = [output for cell in notebook.cells for output in cell.get("outputs", []) if "execution_count" in output]
    if not any("<svg" in output["data"].get("text/html", "") for output in results):
        sys.exit(f"{path} shows no report")
    return "every cell ran, and the report shows inline"


if __name__ == "__main__":
    file = Path(sys.argv[1])
    print(f"{file.name}: {follow_notebook(file) if file.suffix == '.ipynb' else follow_page(file)}")
