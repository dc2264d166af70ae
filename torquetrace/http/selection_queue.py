"""One worker's selections, made on one thread and committed together.

With a thread for each request, the one that holds the log's write lock waits for Python's
interpreter lock after every statement, and every other writer waits for it.
"""

import asyncio
from collections.abc import Callable

from anyio import CapacityLimiter, to_thread

from torquetrace.application import Application, Asked
from torquetrace.log.chain import Json

_MOST_TOGETHER = 16


class SelectionQueue:
    def __init__(self, application: Application) -> None:
        self._application = application
        self._one_thread = CapacityLimiter(1)
        self._waiting: list[tuple[Asked, asyncio.Future[Json]]] = []
        self._working: asyncio.Task[None] | None = None

    async def select(self, asked: Asked) -> Json:
        """The decision, once it is committed. A request that comes alone waits for no other."""
        answer: asyncio.Future[Json] = asyncio.get_running_loop().create_future()
        self._waiting.append((asked, answer))
        if self._working is None or self._working.done():
            self._working = asyncio.create_task(self._work())
        return await answer

    async def alone(self, select: Callable[[], Json]) -> Json:
        """For a selection that needs a commit of its own."""
        return await to_thread.run_sync(select, limiter=self._one_thread)

    async def _work(self) -> None:
        while self._waiting:
            taken, self._waiting = self._waiting[:_MOST_TOGETHER], self._waiting[_MOST_TOGETHER:]
            outcomes = await to_thread.run_sync(
                self._application.select_together,
                [asked for asked, _ in taken],
                limiter=self._one_thread,
            )
            for (_, answer), outcome in zip(taken, outcomes, strict=True):
                if answer.cancelled():
                    continue
                if isinstance(outcome, Exception):
                    answer.set_exception(outcome)
                else:
                    answer.set_result(outcome)
