"""Horn resolution with selection (Blanchet, 2001), and with identities for linear state.

`abstraction` makes a variant's choices, and `translation` turns the rules into clauses.
`resolution` saturates them: `simplify` normalises each, `kept` drops those that others cover,
`selection` picks the hypothesis to resolve on, and `widening` and `twins` generalise. A derivation
of a target becomes `firings`, which `schedule` orders into a run with the help of `supply`.
"""
