"""What is wrong with a statement, in a person's words and with fixes."""
