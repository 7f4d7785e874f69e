"""Small fictional replies in the exchange's layouts."""

import json
from textwrap import dedent
from xml.sax.saxutils import quoteattr

from core.importers import Source, load


def _grid(text):
    header, *rows = ([cell.strip() for cell in line.split("|")] for line in dedent(text).strip().splitlines())
    return header, rows


def _json_cell(cell):
    """A number is written as it stands, without passing through a float."""
    is_number = cell.lstrip("-").replace(".", "", 1).isdigit() and not (cell[0] == "0" and cell[1:2].isdigit())
    return cell if is_number else json.dumps(cell or None, ensure_ascii=False)


def compact(**blocks):
    def block(header, rows):
        data = ",".join(f"[{','.join(map(_json_cell, row))}]" for row in rows)
        return f'{{"columns": {json.dumps(header)}, "data": [{data}]}}'

    return ("{" + ",".join(f'"{name}": {block(*_grid(text))}' for name, text in blocks.items()) + "}").encode()


def extended(**blocks):
    grids = {name: _grid(text) for name, text in blocks.items()}
    reply = {name: [dict(zip(header, row, strict=True)) for row in rows] for name, (header, rows) in grids.items()}
    return json.dumps([{"charsetinfo": {"name": "utf-8"}}, reply]).encode()


def xml(**blocks):
    def rows(header, rows):
        cells = (" ".join(f"{name}={quoteattr(cell)}" for name, cell in zip(header, row, strict=True)) for row in rows)
        return "".join(f"<row {each}/>" for each in cells)

    data = "".join(f'<data id="{name}"><rows>{rows(*_grid(text))}</rows></data>' for name, text in blocks.items())
    return f'<?xml version="1.0" encoding="UTF-8"?><document>{data}</document>'.encode()


def csv(**blocks):
    def lines(header, rows):
        return "\r\n".join(";".join(cells).replace(".", ",") for cells in [header, *rows])

    return "\r\n\r\n".join(f"{name}\r\n\r\n{lines(*_grid(text))}" for name, text in blocks.items()).encode("cp1251")


def load_replies(*replies, actor=None):
    """Named so that only the content can tell what they are."""
    return load([Source.of_bytes(f"reply{number}", reply) for number, reply in enumerate(replies, 1)], actor)


def ledger(model, *fields, **where):
    """Stored rows as lines of text, with a dash for a blank."""
    rows = model.objects.filter(**where).order_by(*fields).values_list(*fields)
    return [" ".join(map(_shown, row)) for row in rows]


def _shown(value):
    if value is None or value == "":
        return "-"
    return f"{value.normalize():f}" if hasattr(value, "normalize") else str(value)
