"""Results that came while nobody could say which screw they were for. A person says so now."""

from collections.abc import Sequence
from functools import partial

from textual.app import ComposeResult

from lockfit.assistant.laptop.language import say
from lockfit.assistant.logbook.inbox import Received
from lockfit.assistant.tui.base.form import Answers, Form, Question
from lockfit.assistant.tui.base.widgets import Action, Words
from lockfit.assistant.tui.job.page import JobPage
from lockfit.assistant.tui.job.panel import Panel
from lockfit.assistant.use_cases.jobs.linked_tools import Intake
from lockfit.procedures.errors import LockfitError
from lockfit.procedures.job.pull_rules import assignable_spots, pass_at, spot_in_hand
from lockfit.procedures.job.pulls import Spot
from lockfit.procedures.job.wording.entries import screws_text
from lockfit.procedures.job.wording.measured_rounds import round_title
from lockfit.procedures.messages import Text
from lockfit.procedures.quantities.numbers import parse_count
from lockfit.procedures.quantities.units import TORQUE, quantity

_FOLLOWING_SHOWN = 8


class AssignPanel(Panel):
    help = Text("instrument.assign.help")

    def __init__(self, page: JobPage, intake: Intake) -> None:
        super().__init__(page)
        self._intake, self._waiting = intake, intake.waiting
        self._item = self._waiting[0]

    def text(self) -> ComposeResult:
        yield Words(self._question(), classes="alert")
        if following := [item.reading.value for item in self._waiting[1 : 1 + _FOLLOWING_SHOWN]]:
            yield Words(Text("instrument.assign.following", count=len(self._waiting) - 1, torques=following))

    def answers(self) -> list[Action]:
        """Each answer keeps its key from one result to the next, even where another is not on offer."""
        keyed, in_hand = self._intake.keyed_spot(), spot_in_hand(self.job.state)
        offers = [("1", "instrument.assign.keyed", keyed), ("2", "instrument.assign.in_hand", in_hand)]
        answers = [
            self.answer(key, Text(label, **self._named(spot)), partial(self._intake.assign, self._item, spot))
            for key, label, spot in offers
            if spot
        ]
        if spots := assignable_spots(self.job.state):
            answers.append(Action("3", Text("instrument.assign.other"), partial(self._ask_which, spots), True))
        return [*answers, self.answer("4", Text("instrument.assign.none"), partial(self._intake.set_aside, self._item))]

    def extra_actions(self) -> list[Action]:
        every_one = partial(self._intake.set_aside, *self._waiting)
        return [self.answer("f7", Text("instrument.assign.none_of_them"), every_one)] * (len(self._waiting) > 1)

    def _question(self) -> Text:
        torque = quantity(self._item.reading.value, TORQUE, self.second_unit)
        return Text("instrument.assign.question", tool=self._item.tool, torque=torque, time=_time_made(self._item))

    def _named(self, spot: Spot) -> dict[str, Text]:
        step = pass_at(self.job.state, spot.step)
        return {"screw": screws_text(step, [spot.screw]), "title": round_title(step, spot.round)}

    async def _ask_which(self, spots: Sequence[Spot]) -> None:
        rounds = {f"{spot.round} {spot.step}": spot for spot in spots}
        label = Text("instrument.column.screw")

        def submit(answers: Answers) -> None:
            spot = rounds[answers["round"]]._replace(screw=parse_count(answers["screw"], label, 1, 999))
            if spot not in spots:
                raise LockfitError("instrument.assign.no_such_screw", field=label, screw=spot.screw)
            self._intake.assign(self._item, spot)

        titles = {key: self._named(spot)["title"] for key, spot in rounds.items()}
        questions = [
            Question("round", Text("instrument.assign.which_pass"), list(rounds)[-1], choices=titles),
            Question("screw", label, required=True),
        ]
        heading = Text("instrument.assign.other")
        await self.page.ask(Form(heading, questions, submit, intro=[self._question()], focus="screw"))


def _time_made(item: Received) -> str:
    if item.reading.time:
        return say(Text("instrument.assign.by_its_clock", time=item.reading.time.partition("T")[2]))
    return f"{item.at:%H:%M:%S}"
