"""Starting one of the library's jobs, and reading its results."""

import itertools
import os
import sys
import warnings
from collections.abc import Callable, Iterator, Sequence
from types import FrameType
from typing import Any, TypeAlias, TypedDict

from . import _native, _progress, _values
from ._record import R, Result, Results

Keywords: TypeAlias = dict[str, object]
# The results of a job, some at a time, as dictionaries with the keys of the command's JSON.
Batches: TypeAlias = Iterator[list[Any]]


class Note(UserWarning):
    """A remark that the command would write to standard error, or a conjecture that was used."""


class UnprovedError(RuntimeError):
    """A check failed, or generators were not found in time. `results` has what was finished."""

    results: Sequence[Result] = ()


class Options(TypedDict, total=False):
    """The keywords of every function.

    `store` is a path, `True` for the command's default store, or `False` for none.
    `threads` is all cores unless given.
    """

    store: _values.Path | bool
    threads: _values.Integer | None


_may_open_store = True


def _after_fork() -> None:
    # SQLite would take the parent's locks for the child's own, and could then damage the file.
    global _may_open_store
    _may_open_store = not _native.is_any_running()


os.register_at_fork(after_in_child=_after_fork)


def _setting(options: Options) -> Keywords:
    """`store`, `default_store` and `threads`, as the compiled module takes them."""
    for name in options.keys() - Options.__optional_keys__:
        raise TypeError(f"unexpected keyword argument {name!r}")
    store, threads = options.get("store", True), _values.exact(threads=options.get("threads"))
    if store is not False and not _may_open_store:
        note("this process was forked while an iterator was open, and goes on without a store")
        store = False
    if isinstance(store, bool):
        return threads | {"default_store": store}
    return threads | {"store": _values.path(store)}


def note(remark: str) -> None:
    """Warn, at the line of the caller's own code."""
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(remark, Note, stacklevel=level)


def start(job: Callable[[Keywords], _native.Job], given: Keywords, options: Options) -> Batches:
    """Starts the job now. It is stopped however the reading ends."""
    display = _progress.display()
    return _batches(job(given | _setting(options) | {"progress": display is not None}), display)


def _batches(job: _native.Job, display: _progress.Display | None) -> Batches:
    try:
        for event in job:
            if display and event is not None:
                display.make_way()
            if isinstance(event, str):
                note(event)
            elif event is not None:
                yield event
            if display:
                display.update(job)
    except RuntimeError as error:
        if type(error) is not RuntimeError:
            raise
        raise UnprovedError(*error.args) from None
    finally:
        job.close()
        if display:
            display.clear()


def gathered(batches: Batches, read: Callable[[list[Any]], Results[R]]) -> Results[R]:
    """What `read` makes of all the results. After a failed check, the error carries that."""
    found: list[Any] = []
    try:
        for batch in batches:
            found += batch
    except UnprovedError as error:
        error.results = read(found)
        raise
    return read(found)


def listed(kind: type[R], batches: Batches) -> Results[R]:
    return gathered(batches, lambda found: Results(map(kind._read, found)))


def lazy(kind: type[R], batches: Batches) -> Iterator[R]:
    """Waits until the request is accepted, so that bad input is refused by the call that gave it."""
    first = next(batches, [])
    return (kind._read(keys) for batch in itertools.chain([first], batches) for keys in batch)
