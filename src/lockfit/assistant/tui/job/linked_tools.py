"""The links of the job on the screen: opened when it has a use for them, and closed when it is left."""

from collections.abc import Callable
from functools import partial

from lockfit.assistant.links.connection import Connection, Status
from lockfit.assistant.logbook.inbox import Inbox
from lockfit.assistant.tui.base.link_thread import LinkThread, reraise
from lockfit.assistant.tui.job.page import JobPage
from lockfit.assistant.use_cases.jobs.linked_tools import JobReceiver, News, gauge_links, wrench_link
from lockfit.procedures.job.pulls import Band, band_of
from lockfit.procedures.job.steps import Tighten
from lockfit.procedures.tools.dialogue import Limits
from lockfit.procedures.tools.link_kinds import KINDS, Link


class LinkedTools:
    def __init__(self, page: JobPage, on_news: Callable[[News], object]) -> None:
        self._page, self._job, self._on_news = page, page.job, on_news
        self._threads: dict[str, LinkThread] = {}
        """By address: two gauges may share a cable, but a port opens only once."""
        self.wrench: Link | None = None
        self.gauges: list[Link] = []

    @property
    def band(self) -> Band | None:
        """Of the pass in hand."""
        step = self._job.state.current.step if self._job.state.current else None
        return band_of(self._job.state.plan, step) if isinstance(step, Tighten) and step.torque else None

    @property
    def in_use(self) -> list[Link]:
        """Those that the step in hand listens to."""
        return [self.wrench] if self.wrench and self.band else self.gauges

    @property
    def can_be_asked(self) -> bool:
        return any(KINDS[link.kind].can_be_asked for link in self.gauges)

    def status(self, link: Link) -> Status | None:
        """None for an instrument that types, whose presence nothing shows."""
        return self._threads[link.address].connection.status if link.address in self._threads else None

    def follow_job(self) -> None:
        self.wrench, self.gauges = wrench_link(self._job), gauge_links(self._job)
        wanted = {link.address: link for link in reversed([*self.gauges, self.wrench]) if link and link.address}
        for address, thread in list(self._threads.items()):
            if wanted.get(address) != thread.connection.link:
                self._threads.pop(address).stop()
        self._threads |= {address: self._open(link) for address, link in wanted.items() if address not in self._threads}
        if self.wrench and self.band and (to_wrench := self._threads.get(self.wrench.address)):
            to_wrench.connection.aim(Limits(*map(float, self.band)))

    def ask(self) -> None:
        for thread in self._threads.values():
            thread.connection.ask()

    def close(self) -> None:
        while self._threads:
            self._threads.popitem()[1].stop()

    def _open(self, link: Link) -> LinkThread:
        workspace, job, later = self._job.workspace, self._job, self._page.call_later
        # What the tool did while the job lay between two passes was other work, and is not fetched.
        is_in_a_pass = job.state.phase == "screws" and self.band is not None
        connection = Connection(link, Inbox(workspace.logbook, job.id).bookmark(link.tool) if is_in_a_pass else None)
        receiver = JobReceiver(workspace, job.id, connection, partial(later, self._on_news))
        return LinkThread(connection, receiver.run, partial(later, reraise))
