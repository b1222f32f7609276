"""JSON and Parquet to rows of cells."""

import io
import json
from typing import Any

from curvecli.errors import InputError
from curvecli.messages.language import Text
from curvecli.readers.files.cells import Cell, Row
from curvecli.readers.files.source import MOST_BYTES, MOST_CELLS, Source, too_large


def json_rows(text: str, name: str) -> list[Row]:
    """A reply of Banxico's SIE API as a column a series, or a list of records as a table."""
    try:
        document = json.loads(text)
        if isinstance(document, list):
            return _from_records(document)
        if "error" in document:
            raise InputError(
                Text(
                    "{name}: the reply holds an error, not data: {error}",
                    name=name,
                    error=document["error"],
                )[:300]
            )
        return _from_series(document["bmx"]["series"])
    except json.JSONDecodeError as error:
        raise InputError(
            Text(
                "{name}, line {lineno}: the JSON is damaged or cut off",
                name=name,
                lineno=error.lineno,
            )
        ) from error
    except (LookupError, TypeError, AttributeError, RecursionError, ValueError) as error:
        raise InputError(
            Text("{name}: JSON, but neither an SIE reply nor a list of rows", name=name)
        ) from error


def parquet_rows(source: Source) -> list[Row]:
    """The table in a Parquet file."""
    import pyarrow as pa
    import pyarrow.parquet as pq

    try:
        file = pq.ParquetFile(io.BytesIO(source.data))
        about = file.metadata
        size = sum(about.row_group(group).total_byte_size for group in range(about.num_row_groups))
        if size > MOST_BYTES or about.num_rows * about.num_columns > MOST_CELLS:
            raise too_large(source.name, Text(", once unpacked"))
        return _from_records(file.read(use_threads=False).to_pylist())
    except (pa.ArrowException, OSError, ValueError, OverflowError) as error:
        raise InputError(
            Text("{name}: the Parquet file is damaged or cut off", name=source.name)
        ) from error


def _cell(value: Any) -> Cell:
    if value is None or value != value:
        return ""
    return value if isinstance(value, str | float) else str(value)


def _from_records(records: list[dict[str, Any]]) -> list[Row]:
    header = list({key: None for record in records for key in record})[:1000]
    return [list(header), *([_cell(record.get(key)) for key in header] for record in records)]


def _from_series(series: list[dict[str, Any]]) -> list[Row]:
    rows: list[Row] = [["Fecha", *(_cell(one["idSerie"]) for one in series)]]
    for index, one in enumerate(series, 1):
        for point in one.get("datos", ()):
            row: Row = [_cell(point["fecha"]), *[""] * len(series)]
            # The API always writes a decimal point, so a comma separates thousands.
            row[index] = str(_cell(point["dato"])).replace(",", "")
            rows.append(row)
    return rows
