"""A workbook of any length, whose rows wait on the disk."""

from collections.abc import Iterator
from contextlib import contextmanager
from io import BytesIO
from typing import IO, Any

from core.disk import scratch_folder
from core.engine.lazy import xlsxwriter


class _Outlet:
    """A stream that can be taken back. After a failure, XlsxWriter's archive still writes when it is collected."""

    def __init__(self, stream: IO[bytes]) -> None:
        self.stream = stream

    def __getattr__(self, name: str) -> Any:
        return getattr(self.stream, name)


@contextmanager
def streamed_workbook(stream: IO[bytes]) -> Iterator["xlsxwriter.Workbook"]:
    """Yield a workbook, and write it to the stream if the block ends well. A full disk raises `OSError`."""
    from xlsxwriter.exceptions import FileCreateError

    outlet = _Outlet(stream)
    with scratch_folder() as folder:
        book = xlsxwriter.Workbook(outlet, {"constant_memory": True, "tmpdir": folder})
        yield book
        try:
            book.close()
        except FileCreateError as error:
            raise error.args[0] from None
        finally:
            outlet.stream = BytesIO()
