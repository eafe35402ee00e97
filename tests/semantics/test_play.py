"""The kernel accepts every run that is played or simulated."""

from dataclasses import replace
from random import Random

import pytest

from lo_lsp.semantics.evidence import Claim, Step
from lo_lsp.semantics.kernel import verify
from lo_lsp.semantics.play.moves import Board, Moves
from lo_lsp.semantics.play.position import Position
from lo_lsp.semantics.play.replay import replay, script_of
from lo_lsp.semantics.play.simulation import Simulation
from lo_lsp.semantics.play.snapshot import snapshot
from tests.ide.play.player import Player
from tests.semantics.random_programs import Writer
from tests.specs import DATA, program_of

FILES = sorted([*DATA.glob("protocols/*/*.lo"), *DATA.glob("conformance/**/*.lo")])
SPECS = {str(path.relative_to(DATA)): path.read_text(encoding="utf-8") for path in FILES}
SPECS |= {f"random {n}": Writer(Random(n), exact=n % 3 == 0).program(True) for n in range(60)}


def assert_accepted(program, position):
    """As a run to the `reachable` that its last state would be saved as."""
    if not position.open:
        return verify(program, Claim(position.query, None, position.run()))
    clause, names = snapshot(position.state, Board(program).sorts)
    path, target = position.path(), len(program.clauses)
    proof = replace(path, steps=(*path.steps, Step(target, tuple(names))))
    extended = replace(program, clauses=(*program.clauses, clause))
    return verify(extended, Claim(position.query, target, proof))


@pytest.mark.parametrize("name", SPECS)
def test_runs_by_hand_by_chance_and_replayed(name):
    program, random = program_of(SPECS[name]), Random(name)
    if not program.queries:
        return
    player = Player(SPECS[name])
    for _ in range(15):
        if choices := player.view["choices"]:
            player.game.choose(random.choice(choices)["id"])
    assert_accepted(program, player.game.position)
    player.game.let_chance(15)
    played = player.game.position
    assert_accepted(program, played)
    if played.open and program.queries[0].kind == "goal":
        saved, _ = snapshot(played.state, player.game.board.sorts)
        assert program_of(player.saved()).clauses == (*program.clauses, saved)

    run = played.run()
    again, hindrance = replay(
        Board(program), Position.start(program, 0), run.values, script_of(run)
    )
    assert (hindrance, len(again.run().steps)) == (None, len(run.steps))
    assert_accepted(program, again)

    simulation = Simulation(program, [0], runs=3, steps=20, seed=1)
    assert_accepted(program, simulation.longest)
    if simulation.broken is not None:
        verify(program, simulation.broken)


def test_chance_picks_the_rule_first_and_then_any_of_its_instances():
    known = " | ".join(f"?k({n})" for n in range(30))
    program = program_of(f"?k(X) | ?k(Y) o- p(X, Y). a o- b. goal a | {known}.")
    board, start, chance = Board(program), Position.start(program, 0), Random(0)
    moves = [Moves(board, start, chance).any() for _ in range(200)]
    pairs = [move.values for move in moves if move.values]
    assert 70 < len(pairs) < 130
    assert len({pair for pair in pairs if pair[0] != pair[1]}) > 60


@pytest.mark.parametrize(
    ("spec", "is_broken"),
    [
        ("a o- b & c. b o- top. goal a.", False),
        ("a o- b & c. b o- top. c o- top. goal a.", True),
        ("a o- b & c. b o- b. invariant c o- top. goal a.", True),
        ("a o- b | c. b o- one. goal a.", False),
        ("a o- b | c. c o- bot. b o- one. goal a.", True),
        ("a o- b. reachable b. goal a.", False),
        ("p(X) o- p(f(X, X)). goal p(z).", False),
        ("goal top.", True),
    ],
)
def test_a_simulation_breaks_only_what_a_check_would(spec, is_broken):
    simulation = Simulation(program_of(spec), [0], runs=12, steps=20, seed=0)
    assert (simulation.broken is not None) == is_broken
