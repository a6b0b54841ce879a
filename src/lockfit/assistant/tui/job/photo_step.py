"""The panel of a step that asks for a photo. It cannot be confirmed without one."""

from functools import partial

from textual.app import ComposeResult

from lockfit.assistant.tui.base.widgets import Action, Words
from lockfit.assistant.tui.job.panel import CONFIRM_KEYS, StepPanel
from lockfit.assistant.tui.photos.listing import attach_photo, photos_label, show_photos
from lockfit.procedures.job.photos import photos_at
from lockfit.procedures.job.steps import Acknowledge
from lockfit.procedures.job.wording.photos import photo_name
from lockfit.procedures.messages import Text


class PhotoPanel(StepPanel[Acknowledge]):
    help = Text("photo.help_step")

    def inputs(self) -> ComposeResult:
        for photo in photos_at(self.job.state, self.step.id):
            name, caption = photo_name(photo), photo.data.caption
            yield Words(Text("job.named", name=name, value=caption) if caption else name, classes="strong")

    def answers(self) -> list[Action]:
        page, job = self.page, self.job
        if not photos_at(job.state, self.step.id):
            return [Action(CONFIRM_KEYS, Text("photo.attach"), partial(attach_photo, page, job), guarded=True)]
        done = self.answer(CONFIRM_KEYS, Text("guide.done"), job.acknowledge)
        return [done, Action("2", photos_label(job), partial(show_photos, page, job))]
