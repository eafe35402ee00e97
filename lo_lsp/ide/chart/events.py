"""From a run to the boxes and arrows of its chart, with their words."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import groupby

from lo_lsp.ide.analysis import Analysis
from lo_lsp.ide.chart.cast import Cast
from lo_lsp.ide.chart.model import Action, Chart, Ending, Lane, Message
from lo_lsp.ide.chart.parties import Copy, Party
from lo_lsp.ide.chart.roles import roles_of
from lo_lsp.ide.chart.titles import titles
from lo_lsp.ide.chart.traffic import Scene, scenes
from lo_lsp.ide.derivation import Derivation
from lo_lsp.ide.export.remarks import conditions, name_order
from lo_lsp.ide.wording import listed
from lo_lsp.semantics.logic.formulas import predicate_of
from lo_lsp.semantics.logic.multisets import size
from lo_lsp.syntax.printer import predicate_name_text

MOST_LANES = 12
MOST_STEPS = 300
MOST_COPIES = 2000
MOST_ARGUMENTS_REPEATED = 4


def chart_of(analysis: Analysis, derivation: Derivation) -> Chart | None:
    """None for a run that branches, has fewer than two parties, or is too large to read so."""
    if not 0 < derivation.length <= MOST_STEPS:
        return None
    states = [derivation.starts, *(step.firing.after for step in derivation.steps if step.number)]
    if any(len(branches) > 1 or size(branches[0]) > MOST_COPIES for branches in states):
        return None
    story = _Story(analysis, derivation)
    return story.chart() if 2 <= len(story.parties) <= MOST_LANES else None


class _Story:
    def __init__(self, analysis: Analysis, derivation: Derivation) -> None:
        self._analysis = analysis
        self._derivation = derivation
        self._cast = Cast(derivation, roles_of(analysis.spec, derivation.starts[0]))
        self._scenes = scenes(self._cast)
        met = [
            party
            for scene in self._scenes
            for party in (scene.actor, *(way.other for way in scene.received + scene.published))
        ]
        self.parties = list(dict.fromkeys(met))

    def chart(self) -> Chart:
        derivation, environment = self._derivation, self._cast.environment
        titled = titles(derivation, self._cast, self.parties, self._rule)
        lanes = [Lane(text, self._first_state(p), p is environment) for p, text in titled.items()]
        events = list(self._events({party: lane for lane, party in enumerate(titled)}))
        notes = [f"Order: {' < '.join(order)}"] if (order := name_order(derivation)) else []
        drawn = {step for event in events if isinstance(event, Action) for step in event.steps}
        if left_out := [step for step in range(derivation.length) if step not in drawn]:
            rules = listed(list(dict.fromkeys(map(self._rule, left_out))))
            steps = "steps" if left_out[1:] else "step"
            notes.append(f"Not drawn: {rules} ({steps} {_numbers(left_out)})")
        return Chart(lanes, events, self._ending(), notes)

    def _events(self, lanes: dict[Party, int]) -> Iterator[Action | Message]:
        environment = self._cast.environment
        latest: dict[Party, int] = {}
        folded: list[Scene] = []
        for position, scene in enumerate(self._scenes):
            step, lane = scene.step, lanes[scene.actor]
            is_folded = scene.actor is environment and not scene.imposed
            # What the environment works out unprompted is put off until an arrow touches its lane.
            is_touched = any(environment in (way.other, scene.actor) for way in scene.received)
            if is_touched or (folded and not is_folded and (folded[0].received or scene.imposed)):
                yield from self._folded(folded, lanes)
                folded = []
            for (sender, sent), ways in groupby(scene.received, lambda w: (w.other, w.copy.maker)):
                is_late = sender is not environment and latest.get(sender, sent) > sent
                remark = f"from step {sent + 1}" if is_late else ""
                for content in self._contents(way.copy for way in ways):
                    yield Message(lanes[sender], lane, content, sent, step, remark)
            latest[scene.actor] = step
            if is_folded:
                folded.append(scene)
                continue
            kept = self._contents(_kept(scene, self._scenes[position + 1 :]))
            yield Action(lane, (step,), f"{step + 1}. {self._rule(step)}", kept)
            for content in self._contents(way.copy for way in scene.published):
                yield Message(lane, lanes[environment], content, step, step)
            for copy, owner in scene.imposed:
                is_forced = scene.actor is environment or copy in scene.turn.rewritten
                yield Message(lane, lanes[owner], self._content(copy), step, step, "", is_forced)
        yield from self._folded(folded, lanes)

    def _folded(self, folded: list[Scene], lanes: dict[Party, int]) -> Iterator[Action]:
        """Copying is named only for a fact that the environment can do nothing else with."""
        roles, steps = self._cast.roles, [scene.step for scene in folded]
        named = [
            self._rule(step)
            for step, _, turn, *_ in folded
            if turn.clause not in roles.copying or turn.read[0].predicate not in roles.forged
        ]
        if named:
            title = f"{_numbers(steps)}. {', '.join(dict.fromkeys(named))}"
            yield Action(lanes[self._cast.environment], tuple(steps), title)

    def _contents(self, copies: Iterable[Copy]) -> tuple[str, ...]:
        counts = Counter(map(self._content, copies))
        return tuple(text if count == 1 else f"{text}^{count}" for text, count in counts.items())

    def _content(self, copy: Copy) -> str:
        """Without the network's one wrapper, and of a long state only what changed."""
        atom, was, term = copy.atom, copy.was, self._derivation.term
        if self._cast.roles.network == {copy.predicate} and len(atom) == 2:
            return term(atom[1])
        if was and predicate_of(was) == copy.predicate and len(atom) > 1 + MOST_ARGUMENTS_REPEATED:
            pairs = zip(atom[1:], was[1:], strict=True)
            changed = ", ".join("_" if new == old else term(new) for new, old in pairs)
            return f"{predicate_name_text(copy.predicate[0])}({changed})"
        return self._derivation.atom(atom)

    def _first_state(self, party: Party) -> str:
        is_given = party.states and all(scene.step != party.born for scene in self._scenes)
        return self._derivation.atom(party.states[0]) if is_given else ""

    def _rule(self, step: int) -> str:
        return self._analysis.clause_name(self._derivation.steps[step].firing.clause)

    def _ending(self) -> Ending | None:
        derivation = self._derivation
        step = len(derivation.steps) - 1
        firing = derivation.steps[step].firing
        if firing.after:
            return None
        is_bad, held = derivation.statement == "goal", conditions(derivation, firing)
        text = f"{'✗' if is_bad else '✓'} {self._rule(step)}: {derivation.state(firing.consumed)}"
        return Ending(step, is_bad, f"{text} when {held}" if held else text)


def _kept(scene: Scene, later: list[Scene]) -> list[Copy]:
    """What a step gives, less its messages, and less what the very next arrow shows."""
    next_arrows = scene.published + scene.imposed + (later[0].received if later else [])
    shown = {way.copy for way in next_arrows}
    arrived = (way.copy for each in later for way in each.received)
    sent = {copy.predicate for copy in arrived if copy.maker == scene.step}
    made = [copy for copy in scene.turn.given + scene.turn.rewritten if copy.atom != copy.was]
    return [c for c in made if c not in shown and (c.state_of or c.predicate not in sent)]


def _numbers(steps: list[int]) -> str:
    """As in `1–3, 7`."""
    runs = [[n + 1 for _, n in run] for _, run in groupby(enumerate(steps), lambda p: p[1] - p[0])]
    return ", ".join(f"{run[0]}–{run[-1]}" if run[1:] else str(run[0]) for run in runs)
