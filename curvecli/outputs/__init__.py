"""Results to tables, workbooks and pages."""
