"""Huge input is refused, or read, in a process with a cap on its memory and its time."""

import subprocess
import sys

import pytest

CAPPED = """
import resource
resource.setrlimit(resource.RLIMIT_AS, (2**30, 2**30))
resource.setrlimit(resource.RLIMIT_CPU, (30, 30))
from lo_lsp.formats.certificate import load_certificate
from lo_lsp.formats.convert import lo_text
from lo_lsp.formats.errors import FormatError
from lo_lsp.formats.mist import read_mist
from lo_lsp.formats.pnml import read_pnml

def mist(places="a", rules="", init="", target="a >= 1"):
    return read_mist(f"vars {places} rules {rules} init {init} target {target}")

def pnml(content, before=""):
    return read_pnml(f"{before}<pnml><net>{content}</net></pnml>".encode())

def numbered(template, count):
    return " ".join(template.format(n, n + 1) for n in range(count))

try:
    eval(input())
    print("read")
except FormatError as error:
    print(error)
"""


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces both caps")
@pytest.mark.parametrize(
    ("job", "outcome"),
    [
        ("mist(rules=';' * 10**7)", "limit of 200,000 rules"),
        ("mist(init=',' * 10**7)", "limit of 1,000,000 items"),
        ("mist(places=numbered('p{}', 300_000))", "limit of 200,000 places"),
        ("mist(target='a>=1\\n' * 10**6)", "limit of 200,000 targets"),
        ("mist(init='a = ' + '9' * 10**7)", "limit of 1,000,000,000 tokens"),
        ("mist(target='a >= 1' + '\\n ' * 10**6)", "read"),
        ("mist(rules=\"-> a' = a\" + ' + a' * 10**6 + ';')", "read"),
        ("mist(rules='a <= 300000 -> ;' * 1000)", "limit of 1,000,000 atoms"),
        ("mist('a b', \"-> a' = a + b - 1000000000;\")", "limit of 1,000,000 atoms"),
        ("pnml('<page>' * 10**6)", "limit of 100"),
        ("pnml('<name/>' * 2 * 10**6)", "limit of 1,000,000 elements"),
        ('pnml(f\'<place id="p"><marking>{"<token/>" * 10**5}</marking></place>\')', "`token`"),
        ("pnml('<!--' * 10**6)", "not well-formed"),
        ("pnml('<!DOCTYPE ' * 10**6)", "not well-formed"),
        (
            """pnml('&e0;', f'<!DOCTYPE p [{numbered("<!ENTITY e{0} `&e{1};&e{1};`>", 40)}]>'"""
            """.replace('`', '"'))""",
            "`DOCTYPE`",
        ),
        (
            """pnml(numbered('<referencePlace id="{}" ref="{}"/>', 20_000)"""
            """ + '<place id="20000"/>')""",
            "read",
        ),
        (
            """lo_text(pnml(f'<place id="p" name="x"><name>{"x" * 10**6}</name></place>'"""
            """ + numbered('<transition id="{0}"/><arc source="p" target="{0}"/>', 5000)))""",
            "limit of 8,000,000 characters",
        ),
        ("load_certificate('[' * 10**7)", "limit of 300"),
        ("load_certificate('[' + '9' * 10**7)", "limit of 1,000 digits"),
    ],
    ids=lambda value: value[:30],
)
def test_huge_input(job, outcome):
    command = [sys.executable, "-X", "utf8", "-c", CAPPED]
    result = subprocess.run(command, input=job, capture_output=True, encoding="utf-8", check=False)
    assert result.stderr == ""
    assert outcome in result.stdout
