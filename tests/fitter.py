"""A simulated fitter, who does to the model of a joint what a job asks, has mishaps, and reports them truthfully."""

from collections import Counter
from dataclasses import dataclass, field
from random import Random

from lockfit.assistant.use_cases.demo import good_readings
from lockfit.procedures.job import entry_kinds as kinds
from lockfit.procedures.job.pull_rules import assignable_spots, pass_at
from lockfit.procedures.job.remedies import cures, passes_for, remedies, slackenings, troubles
from lockfit.procedures.job.steps import Choose, Measure, Tighten, Wait, is_torque_pass
from lockfit.procedures.plans.check import possible_answers
from tests.joint_model import ANNEX_B, CLOSE, Hand, Joint, Ring
from tests.procedures.job.pure_job import ANN, BO, measured, wrench

SET_BY_TIGHTENING = ("runout", "disc_gap", "flange_clear")
_LONGEST = 3000


@dataclass(frozen=True)
class Case:
    """A part and a way of fitting it. The figures are typed from the sources."""

    designation: str
    count: int
    full_torque: float
    stages: tuple = ANNEX_B
    looked_at: tuple = ()
    """What must follow the tightening, besides the protection against rust."""
    rings: int = 1
    settings: dict = field(default_factory=dict)
    values: dict = field(default_factory=dict)


def name_of(step):
    return step.id.removeprefix("rework_").partition("@")[0] if step else ""


def ring_of(step):
    return max(step.unit - 1, 0)


class Fitter:
    """`job` has the `state`, `add` and `hand_over` of a `PureJob`, and can `wait`."""

    def __init__(self, job, case, seed):
        self.job, self.case, self.random = job, case, Random(seed)
        self.joint = Joint([Ring(case.count, case.stages) for _ in range(case.rings)])
        self.procedure = job.state.plan.procedure
        if self.procedure != "installation":
            self.joint.pumped_up = "ZJ19" in case.designation
            for ring in self.joint.rings:
                ring.in_service()
        self.hand, self.partner = Hand(job.state.head.by, "TW-1"), None
        self.waived = set()
        """By ring and number, the screws with a fault that somebody decided to live with."""
        self.seen = Counter()
        self.gave_way = False
        """Whether any fault was met in another way than by putting it right."""
        self.is_thorough = self.chance(0.6)
        self.mishaps_left = self.random.randint(1, 7)
        self.restlessness = self.random.choice((1, 2, 4)) * (0.02 if self.procedure == "installation" else 0.08)
        self._moved_in = set()
        """The numbers of the entries at which a screw moved, or stayed short of its torque."""
        self._fault = None

    @property
    def state(self):
        return self.job.state

    @property
    def step(self):
        return self.state.current.step if self.state.current else None

    def chance(self, share):
        return self.random.random() < share

    def enter(self, kind, *arguments, **more):
        self.job.add(kind(self.step.id if self.step else "", *arguments, **more))

    def work(self, after_each_mishap=lambda: None):
        for _ in range(_LONGEST):
            if self.state.ended:
                return self
            at_work = self.state.phase in ("answer", "set_wrench", "screws", "ask_again", "review")
            odds = self.restlessness * (1 if self.state.phase == "screws" else 2 if self.step else 6)
            if self.state.phase == "decide":
                self.decide()
                after_each_mishap()
            elif at_work and self.mishaps_left and self.chance(odds) and self.have_a_mishap():
                self.mishaps_left -= 1
            else:
                self.go_on()
        raise AssertionError("the job never ends")

    # Doing as asked

    def go_on(self):
        match self.state.phase:
            case "review":
                self.job.add(kinds.Finish())
            case "make_safe":
                self.make_safe()
            case "warn":
                self.job.add(kinds.DangerCleared())
            case "set_wrench":
                self.enter(kinds.WrenchSet)
            case "screws":
                self.turn_screws()
            case "ask_again":
                self.enter(kinds.RoundEnd, self._any_moved(self.state.current))
            case _:
                self.answer()

    def make_safe(self):
        if self.state.hazard:
            self.joint.under_pressure = False
            self.job.add(kinds.MadeSafe())

    def hand_for(self, screw):
        return self.partner if self.partner and screw > (self.case.count + 1) // 2 else self.hand

    def turn_screws(self):
        step, in_hand = self.step, self.state.screws_in_hand
        if self.chance(0.15):
            self.seen["whole pass"] += 1
            self._turn(self.state.current.within_reach)
            self.enter(kinds.WholePass)
        elif step.torque and self.chance(0.15):
            self.seen["pull"] += 1
            screw = self.random.choice(in_hand)
            self._turn([screw])
            reached = self.joint.rings[ring_of(step)].turns[-1].share
            self._pull(screw, reached * self.case.full_torque)
        else:
            self._turn(in_hand)
            self.enter(kinds.Screw, *in_hand)

    def _pull(self, screw, torque):
        found = measured(round(torque, 2), self.hand_for(screw).wrench)
        self.enter(kinds.Pull, len(self.state.current.rounds), screw, found)

    def _any_moved(self, progress):
        return any(turn.entry.seq in self._moved_in for turn in progress.rounds[-1].turns)

    def _turn(self, screws):
        step = self.step
        if step.in_jacking_holes:
            return
        ring = self.joint.rings[ring_of(step)]
        if not step.torque:
            assert not any(ring.screws[screw].damage for screw in screws), "a broken screw is asked for"
            self.joint.slacken(ring_of(step), screws)
            return
        if name_of(step) == "pump":
            self.joint.pump_up()
        share = self.share_of(step)
        for number in screws:
            screw, hand = ring.screws[number], self.hand_for(number)
            if step.builds_up:
                reached = share if self.chance(0.95) or screw.torque > share * 0.6 else share * 0.6
                ring.pull(number, reached, hand, step.id)
                moved = reached < share
            elif step.repeats or name_of(step) == "torque_pass":
                if step.repeats and self.chance(0.03):
                    ring.settle(number)
                moved = ring.check(number, hand, step.id)
            else:
                moved = ring.pull(number, share, hand, step.id)
            if moved:
                self._moved_in.add(self.state.head.seq + 1)
            assert not screw.rushed or (ring_of(step), number) in self.waived, f"screw {number} has missed a stage"

    def share_of(self, step):
        share = step.newton_metres / self.case.full_torque
        (stage,) = {stage for stage in (*self.case.stages, 1) if abs(stage - share) < CLOSE}
        return stage

    def answer(self):
        step, joint, name = self.step, self.joint, name_of(self.step)
        rings = [ring_of(step)] if step.unit else range(self.case.rings)
        if name in SET_BY_TIGHTENING and self.mishaps_left and self.chance(0.25):
            self.mishaps_left -= 1
            self.seen[f"bad {name}"] += 1
            joint.crooked.add(self.random.choice(rings))
        for at in rings:
            joint.rings[at].looked_at.add(name)
        if name in ("pump_apart", "back_off_5", "oil_pressure"):
            joint.under_pressure = True
        elif name in ("release", "stop_pump"):
            joint.under_pressure = False
        if name == "back_off_5":
            joint.release_with_oil()
        elif step.text == "step.loosen_nut":
            joint.slacken(ring_of(step))
        elif name == "reset":
            joint.set_straight()
        is_crooked = name in SET_BY_TIGHTENING and joint.crooked.intersection(rings)
        if isinstance(step, Measure):
            self.enter(kinds.Answer, readings=good_readings(step) | ({"axial_runout": "0.4"} if is_crooked else {}))
        elif isinstance(step, Choose):
            self._choose(step, "bad" if is_crooked else "no" if name == "slit" else step.options[0].key)
        else:
            if isinstance(step, Wait) and not step.holds_load:
                self.job.wait(step.seconds)
            self.enter(kinds.Answer)

    def _choose(self, step, choice):
        named, possible = {}, [option.key for option in possible_answers(self.state, step)]
        if step.text == "check.screws" and self.chance(0.1):
            of_pass = self.random.choice(self.state.plan.torque_passes)
            screws = self.some(of_pass.order)
            choice, named = self.random.choice(("loose", "sheared")), {of_pass.id: screws}
            self.seen["screws named in a check"] += 1
            for screw in screws:
                self.joint.rings[ring_of(of_pass)].break_screw(screw, "" if choice == "loose" else choice)
                self.waived.add((ring_of(of_pass), screw))
        elif step.text == "check.torque":
            the_pass = self.state.progress[step.id.replace("torque", "torque_pass")]
            choice = "not_tried" if not the_pass.begun else "turned" if self._any_moved(the_pass) else "held"
        assert choice in possible, "the true answer is not offered"
        self.enter(kinds.Answer, choice, screws=named)

    # Mishaps. Each returns whether it could happen here.

    def have_a_mishap(self):
        mishaps = (
            *(self.damage_screws, self.give_wrong_torque) * 3,
            *(
                self.pull_badly,
                self.assign_a_late_pull,
                self.move_hub,
                self.slacken,
                self.put_off,
                self.tick_by_mistake,
            ),
            *(self.change_wrench, self.hand_over, self.report_by_mistake, self.be_interrupted),
            *[self.change_partner] * (4 if self.partner else 1),
        )
        return self.random.choice(mishaps)()

    def some(self, screws):
        screws = list(screws)
        count = self.random.choice((1, 1, 1, 2, 3, len(screws)))
        return tuple(sorted(self.random.sample(screws, min(count, len(screws)))))

    def _report(self, what, of_pass, screws, **more):
        self._fault = what, of_pass, screws
        self.enter(kinds.Problem, what, "", screws, of_pass="" if of_pass is self.step else of_pass.id, **more)
        self.seen[what] += 1
        return True

    def _a_pass_for(self, what):
        passes = passes_for(self.state, what) if what in troubles(self.state) else []
        passes = [step for step in passes if not step.in_jacking_holes]
        return self.random.choice(passes[:1] + passes) if passes else None

    def damage_screws(self):
        what = self.random.choice(("sheared", "sheared", "stripped", "no_torque", "seized", "loose", "missing"))
        if not (of_pass := self._a_pass_for(what)):
            return False
        ring = self.joint.rings[ring_of(of_pass)]
        whole = (number for number, screw in ring.screws.items() if not screw.damage)
        screws = self.some(number for number in whole if what != "loose" or ring.screws[number].torque)
        for screw in screws:
            ring.break_screw(screw, "" if what == "loose" else what)
        return bool(screws) and self._report(what, of_pass, screws)

    def give_wrong_torque(self):
        """To the screws in hand, or, as it now turns out, to some or all that had a pass."""
        what = self.random.choice(("over_torque", "over_torque", "under_torque"))
        if not (of_pass := self._a_pass_for(what)):
            return False
        ring, meant = self.joint.rings[ring_of(of_pass)], self.share_of(of_pass)
        had_it = {turn.screw for turn in ring.last_turns(of_pass.id)}
        screws = self.some(sorted(had_it.union(self.state.screws_in_hand if of_pass is self.step else ())))
        if not screws:
            return False
        given = meant * 0.8 if what == "under_torque" else self.random.choice((1.3, meant * 1.25, meant * 1.25))
        for screw in screws:
            if ring.screws[screw].damage:
                ring.screws[screw].overloaded |= given > 1
            elif what == "under_torque":
                ring.fall_short(screw, meant)
            else:
                ring.overtighten(screw, given)
        figure = f"{given * self.case.full_torque:.2f}" if self.chance(0.75) else ""
        self.seen["in an earlier pass"] += of_pass is not self.step
        self.seen["figure unknown"] += not figure
        self.seen["above Ma" if given > 1 else "too far, but below Ma"] += what == "over_torque"
        return self._report(what, of_pass, screws, torque=figure)

    def _too_far(self, share):
        """A measured overshoot is a finding only from the next stage on."""
        return min((stage for stage in (*self.case.stages, 1) if stage > share), default=share * 1.25)

    def pull_badly(self):
        if not (self.state.phase == "screws" and (step := self.step).torque) or step.builds_up:
            return False
        screw, ring = self.random.choice(self.state.screws_in_hand), self.joint.rings[ring_of(step)]
        given = self.random.choice((self.share_of(step) * 0.8, self._too_far(self.share_of(step))))
        if is_high := given > self.share_of(step):
            ring.overtighten(screw, given)
            self._fault = "over_torque", step, (screw,)
        self.seen["high pull" if is_high else "low pull"] += 1
        self._pull(screw, given * self.case.full_torque)
        return True

    def assign_a_late_pull(self):
        """The wrench's result comes late, and shows that a screw of some pass was given the wrong torque."""
        spots = [spot for spot in assignable_spots(self.state) if not pass_at(self.state, spot.step).repeats]
        if not spots:
            return False
        step = pass_at(self.state, (spot := self.random.choice(spots)).step)
        ring, meant = self.joint.rings[ring_of(step)], self.share_of(step)
        turn = next((turn for turn in ring.last_turns(step.id) if turn.screw == spot.screw), None)
        if turn is None or ring.screws[spot.screw].damage:
            return False
        is_high = step is self.step or self.chance(0.5)
        given = self._too_far(meant) if is_high else meant * 0.8
        ring.overtighten(spot.screw, given) if is_high else ring.fall_short(spot.screw, meant)
        self._fault = "over_torque" if is_high else "under_torque", step, (spot.screw,)
        self.seen["late pull"] += 1
        found = measured(round(given * self.case.full_torque, 2), turn.hand.wrench)
        self.job.add(kinds.Pull(*spot, found, assigned=True))
        return True

    def _is_between_first_pass_and_summary(self):
        is_loosening = self.step and self.step.id.startswith("rework_")
        has_torque = not all(ring.is_slack for ring in self.joint.rings)
        return self.procedure == "installation" and has_torque and not is_loosening

    def move_hub(self):
        if "hub_moved" not in troubles(self.state):
            assert self.state.span or not self._is_between_first_pass_and_summary(), "a moved hub cannot be reported"
            return False
        self.joint.move_hub()
        self.seen["hub_moved"] += 1
        self.enter(kinds.Problem, "hub_moved", distance="2")
        return True

    def slacken(self):
        if not (ways := slackenings(self.state)):
            assert not self._is_between_first_pass_and_summary(), "it cannot be slackened"
            return False
        self.make_safe()
        units = self.random.choice(ways)
        self.seen["slacken all" if len(units) == self.case.rings else "slacken one"] += 1
        self.enter(kinds.Slacken, units, "to be sure")
        return True

    def put_off(self):
        if self.state.phase != "screws" or len(lacking := self.state.current.lacking) < 2:
            return False
        self.seen["put off"] += 1
        self.enter(kinds.PutOff, self.some(lacking)[: len(lacking) - 1])
        return True

    def _take_back(self, times):
        for _ in range(times):
            self.job.add(kinds.Correction(self.state.last_action.entry.seq, "a slip"))
        self.seen["take back"] += bool(times)
        return bool(times)

    def tick_by_mistake(self):
        """Confirms what was not done, perhaps into the next steps, and takes it back."""
        ticks = 0
        for _ in range(self.random.randint(1, 4)):
            phase, in_hand = self.state.phase, self.state.screws_in_hand
            if phase == "screws":
                self.enter(kinds.Screw, *in_hand) if self.chance(0.5) else self.enter(kinds.WholePass)
            elif phase == "ask_again":
                self.enter(kinds.RoundEnd, True)
            elif phase == "set_wrench":
                self.enter(kinds.WrenchSet)
            elif phase == "answer" and self.step.tag == "acknowledge" and not self.state.span:
                self.enter(kinds.Answer)
            else:
                break
            ticks += 1
        return self._take_back(ticks)

    def report_by_mistake(self):
        if self.state.hazard or not (of_pass := self._a_pass_for("sheared")):
            return False
        self.enter(kinds.Problem, "sheared", "", (1,), of_pass=of_pass.id)
        self.enter(kinds.PutRight, replaced=True)
        return self._take_back(2)

    def be_interrupted(self):
        what = self.random.choice([what for what in troubles(self.state) if what in ("other", "cannot", "no_contact")])
        if self.chance(0.2):
            return self.abandon()
        self.seen[what] += 1
        self.enter(kinds.Problem, what, "the lights went out")
        return True

    def abandon(self):
        self.make_safe()
        self.gave_way = True
        self.job.add(kinds.Abandon("called away"))
        return True

    def change_partner(self):
        if not is_torque_pass(self.step):
            return False
        self.partner = None if self.partner else Hand("Cy", "TW-9")
        self.seen["second fitter on" if self.partner else "second fitter off"] += 1
        self.job.add(kinds.Partner("Cy", wrench("TW-9", low=1)) if self.partner else kinds.Partner())
        return True

    def change_wrench(self):
        if not is_torque_pass(self.step):
            return False
        self.hand = Hand(self.hand.person, "TW-2" if self.hand.wrench == "TW-1" else "TW-1")
        passes = {step.id: self.hand.wrench for step in self.state.plan.rework.route if is_torque_pass(step)}
        self.seen["wrench change"] += 1
        self.job.add(kinds.WrenchChange((wrench(self.hand.wrench, low=1),), passes))
        return True

    def hand_over(self):
        self.job.hand_over(BO if self.hand.person == ANN.name else ANN)
        self.seen["handover"] += 1
        self.hand, self.partner = Hand(self.state.head.by, self.hand.wrench), None
        return True

    # Deciding

    def decide(self):
        """Takes any way that is offered, so each of them has to be allowed and to lead somewhere."""
        fault, self._fault = self._fault, None
        ways = cures(self.state)
        others = [remedy for remedy in remedies(self.state) if remedy != "put_right"]
        others += ["other make"] * ("accepted" in others and "new_screws" in ways)
        if not ways or not (self.is_thorough or self.chance(0.5)):
            ways = [way for way in others if way != "failed" or self.chance(0.3)] or others
        way = self.random.choice(ways)
        if way in ("accepted", "not_done", "failed") and any(ring.is_lost for ring in self.joint.rings):
            self.abandon()
            return
        self.seen[way] += 1
        self.gave_way |= way in others
        if way == "failed" or (fault and way not in ("accepted", "not_done")):
            self.make_safe()
        if fault and way != "slacken":
            self._see_to_screws(way, *fault)
        match way:
            case "slacken":
                self.slacken()
            case "measure_again":
                self.answer()
            case "new_screws" | "same_screws" | "pass_again" | "repair":
                if way == "repair" and not self.joint.hub_in_place:
                    self.joint.set_straight()
                self.enter(kinds.PutRight, "seen to", way == "new_screws", way == "pass_again")
            case "accepted" | "other make":
                self.enter(kinds.Deviation, "it will do", "Chief", substitute=way == "other make")
            case "not_done":
                if not fault and isinstance(self.step, Tighten):
                    self.waived |= {(ring_of(self.step), screw) for screw in self.step.order}
                self.enter(kinds.NotDone, "no way", "Chief")
            case "failed":
                self.enter(kinds.Reject, "")

    def _see_to_screws(self, way, what, of_pass, screws):
        at, named = ring_of(of_pass), {(ring_of(of_pass), screw) for screw in screws}
        if way in ("new_screws", "other make"):
            how_many = "one" if len(screws) == 1 else "all" if len(screws) == self.case.count else "some"
            self.seen[f"replace {how_many}"] += 1
            for screw in screws:
                self.joint.to_undo(at).replace(screw, makers=way == "new_screws")
            self.waived -= named
        elif way != "same_screws":
            self.waived |= named
        elif what not in ("over_torque", "under_torque", "loose"):
            for screw in screws:
                self.joint.to_undo(at).mend(screw)
        elif not self.state.step_tracker.only_fell_short(
            self.state.step_tracker.open_findings[-1]
        ):  # the screen says which
            for screw in (screw for screw in screws if not self.joint.rings[at].screws[screw].damage):
                self.joint.to_undo(at).back_off(screw)
