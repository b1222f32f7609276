"""The folder that `batch` keeps: its state, its tables and its journal."""
