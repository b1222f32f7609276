"""Arguments in, one call, output out. A file a command, and no arithmetic."""
