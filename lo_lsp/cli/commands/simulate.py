from __future__ import annotations

import sys
from argparse import Namespace

from lo_lsp.cli.inputs import complain, load
from lo_lsp.cli.status import Status
from lo_lsp.cli.terminal import BOLD, RED, YELLOW, Terminal, refuse
from lo_lsp.ide.analysis import Analysis
from lo_lsp.ide.derivation import Derivation
from lo_lsp.ide.export import TooLargeToExport, export
from lo_lsp.ide.export.text import derivation_text
from lo_lsp.ide.wording import clipped, counted
from lo_lsp.semantics.evidence import Proof
from lo_lsp.semantics.logic.rules import is_target
from lo_lsp.semantics.play.simulation import Simulation

LONGEST_NAME = 40


def run(options: Namespace) -> Status:
    source = load(options.file)
    if source.spec is None:
        return complain(source)
    analysis, program = Analysis(source.spec), source.spec.program
    goals = [n for n, query in enumerate(program.queries) if query.kind == "goal"]
    if not goals:
        return refuse(f"{options.file} has no `goal` for a run to start from.")
    result = Simulation(program, goals, options.runs, options.steps, options.seed)
    claim = result.broken
    query, proof = result.longest.query, result.longest.run()
    if claim is not None and isinstance(claim.evidence, Proof):
        query, proof = claim.query, claim.evidence
    derivation = Derivation(source.spec, query, proof, analysis.spelling)
    terminal = Terminal(sys.stdout if options.format == "text" else sys.stderr)
    outcome = _breach(analysis, derivation, result) if claim else _no_breach(result, options)
    terminal.line((f"{options.file}: ", BOLD), (outcome, RED if claim else YELLOW))
    if options.format != "text":
        try:
            sys.stdout.write(export(analysis, derivation, options.format))
        except TooLargeToExport as reason:
            return refuse(str(reason))
    elif claim:
        for line in derivation_text(analysis, derivation).splitlines():
            terminal.line(f"    {line}")
    else:
        _print_counts(analysis, result, terminal)
    return Status.FAILED if claim else Status.PASSED


def _breach(analysis: Analysis, derivation: Derivation, result: Simulation) -> str:
    last = derivation.proof.steps[-1:]
    ends = (
        s for s in analysis.subjects for step in last if not s.is_query and s.index == step.clause
    )
    name = analysis.subject_phrase(next(ends, analysis.subjects[derivation.query]))
    return (
        f"run {result.runs:,} breaks {name}; it comes down to {counted(derivation.length, 'step')}"
    )


def _no_breach(result: Simulation, options: Namespace) -> str:
    runs = f"{counted(result.runs, 'random run')} of up to {counted(options.steps, 'step')}"
    return f"no property was broken in {runs}, which proves nothing: `lo-lsp check` tries all runs"


def _print_counts(analysis: Analysis, result: Simulation, terminal: Terminal) -> None:
    rules, reachables = [], []
    for index, clause in enumerate(analysis.spec.program.clauses):
        name = clipped(analysis.clause_name(index), LONGEST_NAME)
        if clause.kind == "reachable":
            runs = result.met[index]
            reachables.append((name, runs, f"met in {counted(runs, 'run')}", "never met"))
        elif not is_target(clause):
            times = result.fired[index]
            rules.append((name, times, f"fired {counted(times, 'time')}", "never fired"))
    width = max((len(name) for name, *_ in rules + reachables), default=0)
    for name, count, how_often, never in rules + reachables:
        terminal.line(f"  {name:<{width}}  ", how_often if count else (never, YELLOW))
    if result.stuck:
        terminal.line(f"  {counted(result.stuck, 'run')} ended early, with no step to take.")
