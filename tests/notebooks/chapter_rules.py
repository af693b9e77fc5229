"""The rules that every chapter keeps, as functions that list what breaks them."""

import re
from pathlib import Path

from reltest.published.ledger import rounds_to

NOTEBOOKS = Path(__file__).parents[2] / "notebooks"
PUBLISHED = NOTEBOOKS.parent / "reltest" / "published"
NUMBER = re.compile(r"(?<![\w.])\d+(?:,\d{3})*(?:\.\d+)?(?:e-?\d+)?")
NOT_A_RESULT = re.compile(
    r"\]\(.*?\)|`.*?`|\b(?:19[4-9]\d|20[012]\d)\b(?! ?h)|H108|GJB ?899A?|\b781[A-D]?|25 953"
    r"|\b(?:[Ss]ections?|[Ss]ubsections?|[Ss]tages?|[Ss]teps?) \d\.\d(?:(?:, | and | to )\d\.\d)*"
    r"|\b100\\?%"
)
LONGEST_OPEN_CELL = 16


def tags(cell):
    return set(cell.metadata.get("tags", []))


def prose(notebook):
    return "\n\n".join(cell.source for cell in notebook.cells if cell.cell_type == "markdown")


def code_cells(notebook):
    return [cell for cell in notebook.cells if cell.cell_type == "code"]


def faults_of_form(notebook):
    """What would read badly on the site or in JupyterLab."""
    text, cells = prose(notebook), code_cells(notebook)
    faults = [f"raw directive or role: {m}" for m in re.findall(r"```\{.*|:::.*|\{\w+\}`", text)]
    for target in re.findall(r"\]\(([^)]*)\)", re.sub(r"\$[^$]*\$", "", text)):
        if not (NOTEBOOKS / target).is_file() or ".." in target:
            faults.append(f"link that is dead in JupyterLab: {target}")
    for cell in cells:
        folded = tags(cell) & {"hide-input", "hide-cell", "remove-cell"}
        if bool(folded) != cell.metadata.get("jupyter", {}).get("source_hidden", False):
            faults.append(f"folded on only one of the site and JupyterLab: {cell.source[:40]}")
        if not folded and len(cell.source.splitlines()) > LONGEST_OPEN_CELL:
            faults.append(f"wall of code: {cell.source[:40]}")
        if ("solution" in tags(cell)) != ("answer(" in cell.source):
            faults.append(f"a solution, and only a solution, calls answer: {cell.source[:40]}")
    return faults


def faults_of_content(notebook):
    """What a full chapter lacks."""
    text, cells = prose(notebook), code_cells(notebook)
    needs = {
        "an explorer": any("explore(" in cell.source for cell in cells),
        "things to try": "**Try this" in text,
        "a summary": "\n## Summary" in text,
        "three solved exercises": sum("solution" in tags(cell) for cell in cells) >= 3,
        "teaching prose": len(text.split()) >= 700,
    }
    return [f"lacks {need}" for need, met in needs.items() if not met]


def unchecked_numbers(executed):
    """Decimals, percentages and large numbers in the prose that no code gives or confirms."""
    shown = []
    for cell in code_cells(executed):
        shown.append(cell.source)
        for output in cell.outputs:
            data = output.get("data", {})
            shown += [
                output.get("text", ""),
                data.get("text/plain", ""),
                data.get("text/markdown", ""),
            ]
    digits = re.sub(r"(?<=\d)_(?=\d)", "", " ".join(shown))
    known = {float(n.replace(",", "")) for n in NUMBER.findall(digits)}
    known |= {100 * value for value in known}
    ledger = "".join(path.read_text("utf-8") for path in PUBLISHED.glob("*.py"))
    printed = set(NUMBER.findall(ledger))

    def drop_printed(note):
        return NUMBER.sub(lambda match: "" if match[0] in printed else match[0], note[0])

    # A note headed "Against the source" may also quote what the ledger holds.
    text = re.sub(r"> \*\*Against the source.*(\n>.*)*", drop_printed, prose(executed))
    text = NOT_A_RESULT.sub(" ", text.replace("{,}", ","))
    return sorted(
        {
            match[0]
            for match in NUMBER.finditer(text)
            if ("." in match[0] or len(match[0]) > 2 or re.match(r"\\?%", text[match.end() :]))
            and not any(rounds_to(match[0], value) for value in known)
        }
    )
