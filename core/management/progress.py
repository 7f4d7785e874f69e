"""Shows on a terminal how far a command has come. Anywhere else it writes nothing."""

from collections.abc import Collection, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any, TypeVar

from django.core.management.base import BaseCommand, OutputWrapper

if TYPE_CHECKING:
    from rich.progress import Progress

T = TypeVar("T")


class ProgressBar:
    """A listener of the kind that jobs give to services: it is called with the steps done, and how many there are.

    Until it is first called, it shows only that work goes on, and for how long.
    """

    def __init__(self, display: "Progress | None" = None) -> None:
        self._display = display

    @property
    def is_shown(self) -> bool:
        return self._display is not None

    def __call__(self, done: int, steps: int) -> None:
        if self._display is not None:
            self._display.update(self._display.task_ids[0], completed=done, total=steps)

    def over(self, items: Collection[T]) -> Iterator[T]:
        """Yield the items, and count each as a step."""
        for done, item in enumerate(items):
            self(done, len(items))
            yield item


class _AboveTheBar(OutputWrapper):
    """A command's output, for which the bar steps aside."""

    def __init__(self, output: OutputWrapper, display: "Progress") -> None:
        super().__init__(output._out)
        self._output, self._display = output, display

    def write(self, *args: Any, **options: Any) -> None:  # type: ignore[override,unused-ignore]
        self._display.stop()
        self._output.write(*args, **options)
        self._output.flush()
        self._display.start()


@contextmanager
def progress_bar(command: BaseCommand, label: str) -> Iterator[ProgressBar]:
    """Show a bar on the command's standard error while the block runs, and then wipe it."""
    display = _display_on(command.stderr._out) if command.stderr.isatty() else None
    if display is None:
        yield ProgressBar()
        return
    display.add_task(label, total=None)
    outputs = command.stdout, command.stderr
    command.stdout, command.stderr = (_AboveTheBar(each, display) for each in outputs)
    try:
        with display:
            yield ProgressBar(display)
    finally:
        command.stdout, command.stderr = outputs


def _display_on(terminal: Any) -> "Progress | None":
    """Return a display, unless the terminal cannot move its cursor."""
    from rich import progress  # only a terminal pays for importing it
    from rich.console import Console

    console = Console(file=terminal)
    label = progress.TextColumn("{task.description}", markup=False)
    columns = (progress.SpinnerColumn(), label, progress.BarColumn(), progress.TaskProgressColumn())
    options: dict[str, Any] = {"transient": True, "redirect_stdout": False, "redirect_stderr": False}
    display = progress.Progress(*columns, progress.TimeElapsedColumn(), console=console, **options)
    return display if console.is_interactive else None
