"""The kinds of token."""

from enum import StrEnum


class Kind(StrEnum):
    """In the order in which they are tried on a word."""

    FOREIGN_COMMENT = "FOREIGN_COMMENT"
    FOREIGN_ARROW = "FOREIGN_ARROW"
    FOREIGN_RELATION = "FOREIGN_RELATION"
    FOREIGN_CONNECTIVE = "FOREIGN_CONNECTIVE"
    FOREIGN_NAME = "FOREIGN_NAME"
    ARROW = "ARROW"
    PAR = "PAR"
    WITH = "WITH"
    FORALL = "FORALL"
    TOP = "TOP"
    BOT = "BOT"
    ONE = "ONE"
    GOAL = "GOAL"
    PROVE = "PROVE"
    INVARIANT = "INVARIANT"
    WHY_NOT = "WHY_NOT"
    RELATION = "RELATION"
    OPEN = "OPEN"
    CLOSE = "CLOSE"
    COMMA = "COMMA"
    COLON = "COLON"
    CARET = "CARET"
    STOP = "STOP"
    NAME = "NAME"
    UNCLOSED_QUOTE = "UNCLOSED_QUOTE"
    STRAY = "STRAY"
    # These are names until their context says otherwise.
    WHEN = "WHEN"
    EACH = "EACH"
    NO = "NO"
    REACHABLE = "REACHABLE"


STATEMENT_KEYWORDS = frozenset({Kind.GOAL, Kind.PROVE, Kind.INVARIANT, Kind.REACHABLE})
CONTEXTUAL = frozenset({Kind.WHEN, Kind.EACH, Kind.NO, Kind.REACHABLE})
UNITS = frozenset({Kind.TOP, Kind.BOT, Kind.ONE})
KEYWORDS = STATEMENT_KEYWORDS | UNITS | CONTEXTUAL | {Kind.FORALL}
RESERVED = KEYWORDS - CONTEXTUAL
ARROWS = frozenset({Kind.ARROW, Kind.FOREIGN_ARROW})
RELATIONS = frozenset({Kind.RELATION, Kind.FOREIGN_RELATION})
OPERAND_STARTS = UNITS | {Kind.NAME, Kind.FOREIGN_NAME, Kind.OPEN, Kind.FORALL, Kind.WHY_NOT}
OPERAND_ENDS = UNITS | {Kind.NAME, Kind.FOREIGN_NAME, Kind.CLOSE, Kind.UNCLOSED_QUOTE}
