"""The paper's predecessor step, from the targets towards the start."""
