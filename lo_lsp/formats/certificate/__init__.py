"""Evidence as versioned JSON. The format is described in `docs/certificates.md`."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from lo_lsp.formats.certificate.proofs import proof_json, read_proof
from lo_lsp.formats.certificate.refutations import read_refutation, refutation_json
from lo_lsp.formats.certificate.version_1 import fits_version_1, read_version_1
from lo_lsp.formats.json_tree import Node, read_json, write_json
from lo_lsp.semantics.evidence import Claim, Proof, Refutation

FORMAT = "lo-lsp certificate"
_READERS: dict[int, Callable[[Node], Refutation]] = {1: read_version_1, 2: read_refutation}


def dump_certificate(claims: Sequence[Claim]) -> str:
    """In the lowest version that can hold the claims, so that older readers still take it."""
    # One refutation may serve thousands of claims, so it is written once, and hashed once.
    numbers: dict[Refutation, int] = {}
    by_identity: dict[int, int] = {}

    def number(refutation: Refutation) -> int:
        if id(refutation) not in by_identity:
            by_identity[id(refutation)] = numbers.setdefault(refutation, len(numbers))
        return by_identity[id(refutation)]

    def claim_json(claim: Claim) -> dict[str, object]:
        subject = {"query": claim.query, "target": claim.target}
        if isinstance(claim.evidence, Proof):
            return {**subject, "proof": proof_json(claim.evidence)}
        return {**subject, "refutations": tuple(map(number, claim.evidence))}

    listed = list(map(claim_json, claims))
    version = 1 if all(map(fits_version_1, numbers)) else 2
    document = {"format": FORMAT, "version": version, "claims": listed}
    return write_json({**document, "refutations": list(map(refutation_json, numbers))})


def load_certificate(text: str) -> tuple[Claim, ...]:
    """Check the form alone, or raise `FormatError`. Whether the evidence holds is the kernel's."""
    root = read_json(text)
    if not isinstance(root.value, dict) or root.value.get("format") != FORMAT:
        raise root.error("this is not a certificate. Save one with `lo-lsp check --certificate`")
    if (version := root["version"].integer()) not in _READERS:
        message = f"this lo-lsp reads versions 1 and 2, not {version}. Save the certificate again"
        raise root["version"].error(message, "certificate-version")
    root.allow("format", "version", "claims", "refutations")
    refutations = root["refutations"].each(_READERS[version])
    return root["claims"].each(lambda claim: _claim(claim, refutations))


def _claim(node: Node, refutations: Sequence[Refutation]) -> Claim:
    def refutation(number: Node) -> Refutation:
        if number.index() >= len(refutations):
            raise number.error("there is no such refutation")
        return refutations[number.index()]

    query, target = node["query"].index(), node.optional("target", Node.index)
    proof = node.optional("proof", read_proof)
    node.allow("query", "target", "proof" if proof else "refutations")
    return Claim(query, target, proof or node["refutations"].each(refutation))
