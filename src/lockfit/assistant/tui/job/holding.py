"""A hold point: the job waits until a second person releases it."""

from lockfit.assistant.tui.base.form import Answers, Form, Question
from lockfit.assistant.tui.base.widgets import Action
from lockfit.assistant.tui.job.panel import StepPanel
from lockfit.assistant.use_cases.jobs import approval
from lockfit.procedures.job.steps import Acknowledge
from lockfit.procedures.job.wording.steps import step_title
from lockfit.procedures.messages import Text


class HoldPanel(StepPanel[Acknowledge]):
    help = Text("method.hold.help")

    def answers(self) -> list[Action]:
        return [Action("1", Text("method.hold.release"), self._release, guarded=True)]

    async def _release(self) -> None:
        job, others = self.job, [person.name for person in approval.releasers(self.job)]

        async def submit(answers: Answers) -> None:
            name, passphrase = answers["by"], answers.get("passphrase")
            if not passphrase:
                return approval.release(job, approval.named_only(name))
            given = await form.in_background(lambda workspace: approval.by_passphrase(workspace, name, passphrase))
            return approval.release(job, given)

        whose = Text("problem.keys_here", names=others) if others else Text("problem.no_other_key")
        questions = [
            Question("by", approval.RELEASED_BY, others[0] if len(others) == 1 else "", required=True, hint=whose)
        ]
        if job.state.mode == "real":
            questions.append(Question("passphrase", Text("problem.their_passphrase"), required=True, secret=True))
        intro = [step_title(self.step), self.step.say("body")]
        focus = questions[-1].name if len(others) == 1 else ""
        form = Form(Text("method.hold.release"), questions, submit, intro=intro, focus=focus, help=self.help)
        await self.page.ask(form)
