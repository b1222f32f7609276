"""One date or many, start to finish: select, build, check, publish, reopen and verify."""
