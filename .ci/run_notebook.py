"""Lints a notebook's code, and executes it with this interpreter in the current folder. It must draw a figure."""

import subprocess
import sys

import nbformat
from nbclient import NotebookClient

notebook = nbformat.read(sys.argv[1], as_version=4)
cells = [cell for cell in notebook.cells if cell.cell_type == "code"]
code = "\n".join(cell.source for cell in cells) + "\n"
subprocess.run([sys.executable, "-m", "flake8", "--max-line-length=120", "-"], input=code.encode(), check=True)

client = NotebookClient(notebook, timeout=None)
manager = client.km = client.create_kernel_manager()
# An installed kernel may name another interpreter, which would not have the wheel.
manager.kernel_spec.argv[0] = sys.executable
client.execute(cleanup_kc=True)

kinds = {kind for cell in cells for output in cell.outputs for kind in output.get("data", {})}
if not {"image/png", "text/html"} <= kinds:
    sys.exit(f"The notebook shows no figure or no table, but only {sorted(kinds)}.")
print("The notebook has run.")
