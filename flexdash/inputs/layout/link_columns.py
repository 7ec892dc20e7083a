"""The columns of a table of tasks that go with its links."""

from flexdash.inputs.files.cells import fold
from flexdash.inputs.layout.meanings import mostly
from flexdash.inputs.layout.table import Table
from flexdash.inputs.layout.vocabulary import header_keys, keys_of
from flexdash.inputs.layout.words import LAG, SURE_LINKS
from flexdash.inputs.values.links import kind_named, parse_links
from flexdash.inputs.values.names import Names
from flexdash.inputs.values.numbers import readings

_ROWS_SAMPLED = 50


def find_kinds_and_lags(table: Table) -> None:
    """Home-made lists give “SS” and “2” in columns beside the predecessor."""
    for place in table.spare_places if "predecessors" in table.places else ():
        cells = [
            x.strip() for cell in table.cells(place) for x in cell.replace(";", ",").split(",")
        ]
        if mostly(kind_named, cells):
            table.places.setdefault("link_type", place)
        elif LAG.search(fold(table.headers[place])) and mostly(readings, cells):
            table.places.setdefault("lag", place)


def drop_false_links(table: Table, chosen: set[int]) -> None:
    """Beside flexdash's own columns, an “After” that cites no task is a remark."""
    tasks = Names(
        "task",
        (x for n in ("task", "name") if n in table.places for x in table.cells(table.places[n])),
    )
    for name in ("predecessors", "successors"):
        place = table.places.get(name)
        if place is None or place in chosen:
            continue
        cells = table.cells(place)[:_ROWS_SAMPLED]
        is_sure = not set(header_keys(table.headers[place])).isdisjoint(keys_of(SURE_LINKS))
        cites = (any(map(str.isdigit, x)) or parse_links(x, tasks, 1)[0] for x in cells)
        if not is_sure and not any(cites):
            table.ignored_places.add(table.places.pop(name))
