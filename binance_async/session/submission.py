"""A call that nobody has to await: the way of a prepared order."""

import logging
from asyncio import CancelledError, Future, InvalidStateError, Task
from contextlib import suppress
from contextvars import Context, copy_context
from functools import partial
from typing import Any

from binance_async.core.errors import Halted
from binance_async.session import verdict
from binance_async.session.call import Call
from binance_async.session.verdict import Failure
from binance_async.transport.failures import Lost

logger = logging.getLogger("binance_async.session")


class Submission(Call):
    """An order that leaves at once and is accepted needs no task: it ends in the turn that reads
    its reply. Any other is handed to a task, which goes on from there with ``run``."""

    __slots__ = ("_context", "_outcome")

    #: The caller's, for hooks and for the task.
    _context: Context
    _outcome: Future[Any]

    def submit(self) -> Future[Any]:
        """Start the call, and return the future of its view."""
        # REST needs a task to send anything, so it is stamped there.
        sent: Any = self.start(self.plan.may_take_socket)
        self._context = copy_context()
        self._outcome = outcome = sent or Future()
        if (write := self._write) is not None and write.callers_ids:
            write.follow(outcome)
        if sent is None:
            self._hand_over(None)
        return outcome

    def answered(self, status: Any, body: Any, rate_limits: Any) -> bool:
        if self.reply is not self._outcome:
            return super().answered(status, body, rate_limits)
        try:
            result, write = self.replied(status, body, None, rate_limits), self._write
            if type(result) is Failure or not (write and write.replied(result)):
                self._go_on().set_result(result)
                return True
            view = self.endpoint.parse(result)
        except Exception as error:
            self._go_on().set_exception(error)
            return True
        self._context.run(self.end, None, result)
        self._succeed(view)
        return True

    def lost(self, error: Lost) -> None:
        if self.reply is self._outcome:
            self.reply = self._go_on()
        super().lost(error)

    def end(self, error: BaseException | None, result: Any = None) -> None:
        # A halt comes with cancellations, and one can reach the caller just after the reply.
        may_be_gone = error is None and (
            self._outcome.cancelled() or type(self._withdrawn) is Halted
        )
        if may_be_gone and self._write is not None:
            self._write.unheard()
        Call.end(self, error, result)

    def _is_cancelled(self) -> bool:
        return self._outcome.cancelled()

    def _go_on(self) -> Future[Any]:
        """Hand over after the first attempt. The future is for what came of that attempt."""
        sent: Future[Any] = Future()
        self._hand_over(sent)
        return sent

    def _hand_over(self, sent: Future[Any] | None) -> None:
        task = self.plan.parts.lifetime.loop.create_task(self._finish(sent), context=self._context)
        self.plan.parts.tasks.add(task)
        task.add_done_callback(self._deliver)
        self._outcome.add_done_callback(partial(self._recall, task))

    async def _finish(self, sent: Future[Any] | None) -> None:
        # In the turn that ends the call. A halt that began in between would cancel the caller,
        # and nobody would hear of the order.
        self._succeed(await self.run(sent))

    def _recall(self, task: Task[Any], outcome: Future[Any]) -> None:
        """Free the place in the queue of an order that is no longer wanted."""
        if outcome.cancelled() and (self.transport is None or self in self.plan.parts.queued):
            task.cancel()

    def _deliver(self, task: Task[Any]) -> None:
        self.plan.parts.tasks.discard(task)
        outcome = self._outcome
        if task.cancelled():
            if self._write is not None:  # The task never took its first step.
                self.end(CancelledError())
            outcome.cancel()
        elif (error := task.exception()) is not None:
            fail(outcome, self.endpoint.name, verdict.client_id(self.params), error)

    def _succeed(self, view: Any) -> None:
        try:
            self._outcome.set_result(view)
        except InvalidStateError:
            text = "%s (client id %s) was cancelled too late: the order has been placed"
            logger.warning(text, self.endpoint.name, verdict.client_id(self.params))


def fail(outcome: Future[Any], name: str, client_id: str | None, error: BaseException) -> None:
    """Give ``error`` to whoever awaits ``outcome``, or else to the log."""

    def log_unless_seen(_: object) -> None:
        # asyncio's own report would come only when the future is collected, if ever.
        if outcome.cancelled() or outcome._log_traceback:
            with suppress(CancelledError):
                outcome.exception()
            text = "%s (client id %s) failed, and nobody was awaiting it: %s: %s"
            logger.error(text, name, client_id, type(error).__name__, error)

    if not outcome.done():
        outcome.set_exception(error)
    outcome.add_done_callback(log_unless_seen)
