"""One worker's selections, made on one thread and committed together.

With a thread for each request, the one that holds the log's write lock waits for Python's
interpreter lock after every statement, and every other writer waits for it.
"""

import asyncio

from anyio import CapacityLimiter, to_thread

from engine.record.decision import Decision
from torquetrace.app.application import Caller
from torquetrace.app.selecting import Enquiry, select_once, select_together

_MOST_TOGETHER = 16


class SelectionQueue:
    """The selections that wait for this worker's one selecting thread."""

    def __init__(self) -> None:
        self._one_thread = CapacityLimiter(1)
        self._waiting: list[tuple[tuple[Caller, Enquiry], asyncio.Future[Decision]]] = []
        self._working: asyncio.Task[None] | None = None

    async def select(self, caller: Caller, enquiry: Enquiry, key: str | None) -> Decision:
        """The decision, once it is committed. A request that comes alone waits for no other."""
        if key is not None:
            # It needs a commit of its own.
            return await to_thread.run_sync(
                select_once, caller, enquiry, key, limiter=self._one_thread
            )
        answer: asyncio.Future[Decision] = asyncio.get_running_loop().create_future()
        self._waiting.append(((caller, enquiry), answer))
        if self._working is None or self._working.done():
            self._working = asyncio.create_task(self._work())
        return await answer

    async def _work(self) -> None:
        while self._waiting:
            taken, self._waiting = self._waiting[:_MOST_TOGETHER], self._waiting[_MOST_TOGETHER:]
            outcomes = await to_thread.run_sync(
                select_together, [asked for asked, _ in taken], limiter=self._one_thread
            )
            for (_, answer), outcome in zip(taken, outcomes, strict=True):
                if answer.cancelled():
                    continue
                if isinstance(outcome, Exception):
                    answer.set_exception(outcome)
                else:
                    answer.set_result(outcome)
