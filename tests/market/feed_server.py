"""A local stand-in for the exchange and the bank."""

import json
import threading
from contextlib import contextmanager
from datetime import datetime
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, urlsplit

from defusedxml import ElementTree
from django.utils import timezone

from market.importers.fetch import http

HANG_UP = object()


class Services(ThreadingHTTPServer):
    """`answer(path, query)` gives a body, a status, or `HANG_UP`. `asked` has every request."""

    def __init__(self):
        super().__init__(("127.0.0.1", 0), Handler)
        self.url = f"http://127.0.0.1:{self.server_port}"
        self.asked = []
        self.answer = lambda path, query: 404

    def answer_in_turn(self, *answers):
        waiting = list(answers)
        self.answer = lambda path, query: waiting.pop(0)


@contextmanager
def serving(settings, monkeypatch, tls=None):
    """Start the stand-in, and point both services at it."""
    monkeypatch.setattr(http, "PAUSES", (0, 0))
    monkeypatch.setenv("no_proxy", "*")
    with Services() as server:
        if tls:
            server.socket = tls.wrap_socket(server.socket, server_side=True)
            server.url = server.url.replace("http:", "https:")
        settings.FETCH_URLS = {"moex": f"{server.url}/iss", "cbr": server.url}
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        try:
            yield server
        finally:
            server.shutdown()


def set_clock(monkeypatch, moment):
    now = timezone.make_aware(datetime.fromisoformat(moment))
    monkeypatch.setattr(timezone, "now", lambda: now)


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        url = urlsplit(self.path)
        self.reply(url.path, dict(parse_qsl(url.query)))

    def do_POST(self):
        """A SOAP call's action and parameters stand for the query."""
        (call,) = ElementTree.fromstring(self.rfile.read(int(self.headers["Content-Length"])))[0]
        parameters = {each.tag.rpartition("}")[2]: each.text for each in call}
        self.reply(self.path, {"action": self.headers["SOAPAction"], **parameters})

    def reply(self, *request):
        self.server.asked.append(request)
        answer = self.server.answer(*request)
        if answer is not HANG_UP:
            status, body = (answer, b"") if isinstance(answer, int) else (200, answer)
            self.send_response(status)
            self.end_headers()
            self.wfile.write(body)

    def log_message(self, *args):
        pass


def iss(**blocks):
    """Each block is its columns in one string, and then its rows."""
    tables = {name.replace("_", "."): {"columns": head.split(), "data": rows} for name, (head, *rows) in blocks.items()}
    return json.dumps(tables).encode()


def history(day, closes, start=0, size=2, total=None):
    columns = "BOARDID TRADEDATE SHORTNAME SECID NUMTRADES VALUE LEGALCLOSEPRICE CLOSE VOLUME MARKETPRICE2"
    rows = [["TQBR", day, code, code, 10, 1000, close, close, 10, close] for code, close in closes.items()]
    cursor = [start, total or len(rows), size]
    return iss(history=[columns, *rows[start : start + size]], history_cursor=["INDEX TOTAL PAGESIZE", cursor])


def rates(day, dollar):
    return (
        f'<?xml version="1.0" encoding="windows-1251"?><ValCurs Date="{day}" name="Foreign Currency Market">'
        '<Valute ID="R01235"><NumCode>840</NumCode><CharCode>USD</CharCode><Nominal>1</Nominal>'
        f"<Name>Доллар США</Name><Value>{dollar}</Value></Valute></ValCurs>"
    ).encode("cp1251")


def table(columns, *rows):
    return {"columns": columns.split(), "data": list(rows)}


def description(code, listed=None, **facts):
    """`listed` is the first and the last day on a board, and whether it still trades there."""
    blocks = {"description": ["name value", *map(list, {"SECID": code, **facts}.items())]}
    if listed:
        blocks["boards"] = ["secid boardid listed_from listed_till is_traded", [code, "TQCB", *listed]]
    return iss(**blocks)


def ratings(of, *rows):
    """A row is an agency, a scale, a date, a rating and perhaps the day of publication."""
    columns = "agency_name_short_ru rating_book_id rating_date rating_level_name_short_ru rating_publicate_date"
    data = [
        [agency, scale, f"{day} 00:00:00", rating, f"{(published or [day])[0]} 00:00:00"]
        for agency, scale, day, rating, *published in rows
    ]
    return json.dumps({f"cci_rating_{of}": table(columns, *data)}).encode()


def envelope(body):
    return (
        '<?xml version="1.0" encoding="utf-8"?><soap:Envelope xmlns:soap="http://schemas.xmlsoap.org/soap/envelope/">'
        f"<soap:Body>{body}</soap:Body></soap:Envelope>"
    ).encode()


def _result(method, rows):
    result = f'<{method}Result><Rows xmlns="">{"".join(rows)}</Rows></{method}Result>'
    return envelope(f'<{method}Response xmlns="http://web.cbr.ru/">{result}</{method}Response>')


def key_rate(by_day):
    rows = (f"<KR><DT>{day}T00:00:00+03:00</DT><Rate>{rate}</Rate></KR>" for day, rate in by_day.items())
    return _result("KeyRate", rows)


def ruonia(by_day):
    rows = (f"<ro><D0>{day}T00:00:00+03:00</D0><ruo>{rate}</ruo><vol>500</vol></ro>" for day, rate in by_day.items())
    return _result("RuoniaXML", rows)
