"""Print a workload's report without Sixml: `report.py reviews|events`, in the workload's folder.

This is the script that a user would write for these two documents. It knows their layout, checks
nothing, and reads each page and sheet once. Each report imports only the reader that it needs.
"""

import sys
from collections.abc import Iterator, Sequence
from operator import itemgetter

from lxml import etree


def reviews(root: etree._Element) -> Iterator[str]:
    """Yield each paper's title, then its comments by page."""
    import pymupdf

    for *comments, title in root:
        descriptors = [title[0], *(comment[0][0] for comment in comments)]
        pages: dict[int, list[str]] = {}
        passages: list[tuple[int, str]] = []
        with pymupdf.open(title[0][1].get("location")) as paper:
            for descriptor in descriptors:
                address = descriptor[2].attrib
                page = int(address["page"])
                if page not in pages:
                    pages[page] = paper[page - 1].get_text().split()
                words = pages[page][int(address["startWord"]) : int(address["endWord"]) + 1]
                passages.append((page, " ".join(words)))
        yield passages[0][1]
        rows = [(*passage, comment.text) for passage, comment in zip(passages[1:], comments, strict=True)]
        for page, excerpt, text in sorted(rows, key=itemgetter(0)):
            yield f"{page}|{excerpt}|{text}"


def events(root: etree._Element) -> Iterator[str]:
    """Yield the source and the text of each error."""
    from python_calamine import CalamineWorkbook

    sheets: dict[tuple[str, str], Sequence[Sequence[object]]] = {}

    def value(association: etree._Element) -> object:
        descriptor = association[0]
        address = descriptor[2]
        file, name = key = descriptor[1].get("location", ""), address.get("sheet", "")
        rows = sheets.get(key)
        if rows is None:
            rows = sheets[key] = CalamineWorkbook.from_path(file).get_sheet_by_name(name).to_python()
        cell = address.get("range", "")
        return rows[int(cell[1:]) - 1][ord(cell[0]) - ord("A")]

    for event in root:
        if value(event[1]) == "error":
            yield f"{value(event[2])}|{value(event[0])}"


if __name__ == "__main__":
    report = {"reviews": reviews, "events": events}[sys.argv[1]]
    sys.stdout.write("\n".join(report(etree.parse("doc.xml").getroot())) + "\n")
