"""`verify`: a run or a history, built again and compared with its files."""
