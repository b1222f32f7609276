"""From results to tables, workbooks and HTML reports."""
