"""Horn resolution with selection (Blanchet, 2001), and with identities for linear state."""
