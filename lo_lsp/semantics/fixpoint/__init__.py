"""The paper's bottom-up semantics: facts, entailment, predecessors and S_P."""
