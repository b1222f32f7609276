"""From the bytes of a CSV, Excel, JSON or Parquet file to rows of cells."""
