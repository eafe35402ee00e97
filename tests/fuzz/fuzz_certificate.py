"""Fuzz the certificate reader, and the kernel with whatever loads.

python -m tests.fuzz.fuzz_certificate CORPUS tests/formats/data

Seed CORPUS with the certificates of the mended twins of `FLAWED`: each is nearly a false claim.
"""

import sys
from contextlib import suppress

import atheris

with atheris.instrument_imports(include=["lo_lsp.formats", "lo_lsp.semantics.kernel"]):
    from lo_lsp.formats.certificate import dump_certificate, load_certificate
    from lo_lsp.formats.errors import FormatError
    from lo_lsp.formats.text import decode
    from lo_lsp.semantics.evidence import Proof
    from lo_lsp.semantics.kernel import Rejected, verify
    from tests.formats.checks import check_refusal
    from tests.formats.samples import PROGRAM
    from tests.specs import DATA, program_of

REACHABLE = {(0, None), (0, 3)}
UNREACHABLE = {(0, 2), (0, 4), (0, 6), (1, None), (1, 2), (1, 3), (1, 4), (1, 6)}
FLAWED = [
    program_of((DATA / "protocols" / f"{name}.lo").read_text("utf-8"))
    for name in (
        "conditions/fencing_flawed",
        "conditions/mesi_flawed",
        "distributed/peterson_flawed",
        "terms/pkcs11",
    )
]


def run(data):
    try:
        claims = load_certificate(decode(data).text)
    except FormatError as error:
        check_refusal(error)
        return
    assert load_certificate(dump_certificate(claims)) == claims
    for claim in claims:
        with suppress(Rejected):
            verify(PROGRAM, claim)
            truth = REACHABLE if isinstance(claim.evidence, Proof) else UNREACHABLE
            assert (claim.query, claim.target) in truth, "the kernel accepted a false claim"
        for program in FLAWED:
            with suppress(Rejected):
                verify(program, claim)
                called_safe = (claim.query, claim.target) == (0, None)
                assert isinstance(claim.evidence, Proof) or not called_safe


if __name__ == "__main__":
    atheris.Setup(sys.argv, run)
    atheris.Fuzz()
