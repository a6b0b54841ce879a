"""Linking a tool on this laptop, and trying the link."""

from collections import deque
from dataclasses import replace
from functools import partial

from textual.app import ComposeResult

from lockfit.assistant.laptop.language import say
from lockfit.assistant.links.channels import ports_present
from lockfit.assistant.links.connection import Connection, Status
from lockfit.assistant.tui.base.form import Answers, Form, Question
from lockfit.assistant.tui.base.link_thread import LinkThread, reraise
from lockfit.assistant.tui.base.page import Page
from lockfit.assistant.tui.base.widgets import Action, Words
from lockfit.assistant.use_cases.tools import links
from lockfit.assistant.use_cases.tools.links import Listener, described, status_line
from lockfit.assistant.use_cases.tools.register import Tool
from lockfit.procedures.errors import LockfitError
from lockfit.procedures.messages import Text
from lockfit.procedures.quantities.numbers import show_number
from lockfit.procedures.tools.link_kinds import KINDS, Link
from lockfit.procedures.tools.reading import Reading

_LINES_SHOWN = 10


async def show_link(page: Page, tool: Tool) -> None:
    link = links.link_of(page.workspace, tool.id) or await page.open(_link_form(page, tool, None))
    if link:
        await page.open(LinkTrial(tool, link))


class LinkTrial(Page):
    help = Text("instrument.help")

    def __init__(self, tool: Tool, link: Link) -> None:
        super().__init__()
        self._tool, self._link = tool, link
        self._heard: deque[Reading] = deque(maxlen=_LINES_SHOWN)
        self._thread: LinkThread | None = None

    def compose(self) -> ComposeResult:
        self.heading = Text("instrument.trying", id=self._tool.id, link=links.link_summary(self._link))
        return super().compose()

    def body(self) -> ComposeResult:
        yield Words(id="link-status", classes="strong")
        if self._link.pattern:
            yield Words(Text("instrument.pattern_is", pattern=self._link.pattern))
        yield Words(Text("instrument.nothing_yet"), classes="intro")
        yield Words(id="heard")

    def actions(self) -> list[Action]:
        kind = KINDS[self._link.kind]
        own = [Action("f6", Text("instrument.build"), self._build_pattern)] if kind.needs_pattern else []
        own += [Action("f6", Text("instrument.ask"), self._ask)] if kind.can_be_asked else []
        change = Action("f4", Text("instrument.change"), self._change)
        return [change, Action("f5", Text("instrument.unlink"), self._unlink), *own]

    def drawn(self) -> None:
        if self._thread is None and self._link.address:
            later, connection = self.call_later, Connection(self._link)
            listener = Listener(partial(later, self._take), partial(later, self._show), partial(later, self.tell))
            self._thread = LinkThread(connection, partial(connection.run, listener), partial(later, reraise))
        self._show()

    def on_unmount(self) -> None:
        self._hang_up()

    def device_line(self, line: str) -> bool:
        if not self._link.address:
            for reading in self._link.typed(line):
                self._take(reading)
        return not self._link.address

    def _take(self, reading: Reading) -> None:
        self._heard.appendleft(reading)
        if KINDS[self._link.kind].needs_pattern and not self._link.pattern:
            self.tell(Text("instrument.build_next"))
        self._show()

    def _show(self, _: Status | None = None) -> None:
        status = status_line(self._tool.id, self._thread.connection.status if self._thread else None)
        for line in self.query("#link-status").results(Words):
            line.show(status)
        for lines in self.query("#heard").results(Words):
            lines.show("\n".join(say(described(reading, self._link)).replace("\t", " ⇥ ") for reading in self._heard))

    def _ask(self) -> None:
        if self._thread:
            self._thread.connection.ask()

    async def _change(self) -> None:
        await self._use(await self.open(_link_form(self, self._tool, self._link)))

    async def _build_pattern(self) -> None:
        if not self._heard:
            raise LockfitError("instrument.no_line_yet")
        line = self._heard[0].raw

        def submit(answers: Answers) -> Link:
            links.save_link(self.workspace, link := links.with_pattern_of(self._link, line, answers["shown"]))
            return link

        shown = Question("shown", Text("instrument.shown"), required=True, hint=Text("instrument.shown_hint"))
        intro = [Text("instrument.captured", raw=line.replace("\t", " ⇥ "))]
        if link := await self.open(Form(Text("instrument.build"), [shown], submit, intro=intro)):
            await self._use(link)
            self._take(*link.typed(line))

    async def _use(self, link: Link | None) -> None:
        if link:
            self._hang_up()
            self._link = link
            self._heard.clear()
            await self.redraw()

    def _unlink(self) -> None:
        links.remove_link(self.workspace, self._tool.id)
        self.close()

    def _hang_up(self) -> None:
        if self._thread:
            self._thread.stop()
        self._thread = None


def _link_form(page: Page, tool: Tool, known: Link | None) -> Form:
    def submit(answers: Answers) -> Link:
        link = links.parse_link(page.workspace, links.LinkRequest(tool.id, **answers))
        link = link if KINDS[link.kind].needs_pattern else replace(link, pattern="")
        links.save_link(page.workspace, link)
        return link

    def question(name: str, value: str, label: str = "", *, more: bool = False) -> Question:
        return Question(
            name, Text(f"instrument.{label or name}"), value, more=more, hint=Text(f"instrument.{name}_hint")
        )

    link = known or Link(tool.id, "", "")
    kinds = {name: Text(f"instrument.kinds.{name}") for name in links.kinds_for(tool)}
    address_hint = Text("instrument.address_hint")
    if ports := ports_present():
        address_hint = Text("instrument.address_hint_with_ports", hint=address_hint, ports=ports[:6])
    questions = [
        Question("kind", Text("instrument.kind"), link.kind, choices=kinds, hint=Text("ui.arrows")),
        replace(question("address", link.address), hint=address_hint),
        replace(question("unit", link.unit), choices={unit: unit for unit in links.units_for(tool)}),
        question("port_settings", link.port_settings, more=True),
        question("keep_alive", "" if link.keep_alive == Link.keep_alive else show_number(link.keep_alive), more=True),
        question("pattern", link.pattern, "pattern_label", more=True),
    ]
    heading, button = Text("instrument.link_heading", id=tool.id), Text("instrument.link_and_try")
    return Form(heading, questions, submit, button=button, help=LinkTrial.help)
