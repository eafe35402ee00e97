"""LSP handlers, by theme. Each turns positions into offsets, asks `ide`, and turns them back."""
