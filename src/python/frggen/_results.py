"""The tool's JSON as attributes, arrays and tables."""

import html
import keyword
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy

from ._display import draw, html_table
from ._functions import Function

# The list that is the table of a result, in the order of preference.
_TABLES = ("rows", "curve", "scaling_function", "fixed_points", "models")


class Result(Mapping[str, Any]):
    """A JSON object. Each key is an attribute and an item; `raw` is the plain dictionary.

    A list of numbers is a NumPy array, a list of objects is a `Table`, and `functions` holds `Function`s.
    """

    def __init__(self, raw: dict[str, Any]) -> None:
        self.raw = raw

    def __getitem__(self, key: str) -> Any:
        value = self.raw[key]
        if key == "functions" and isinstance(value, dict) and "rho" in self.raw:
            return Result({name: Function(self["rho"], _convert(values)) for name, values in value.items()})
        return _convert(value)

    def __getattr__(self, name: str) -> Any:
        key = name[:-1] if keyword.iskeyword(name[:-1]) and name.endswith("_") else name
        if key not in vars(self).get("raw", ()):
            raise AttributeError(f"There is no '{name}'. The keys are {', '.join(vars(self).get('raw', ()))}.")
        return self[key]

    def __iter__(self) -> Iterator[str]:
        return iter(self.raw)

    def __len__(self) -> int:
        return len(self.raw)

    def __eq__(self, other: object) -> bool:
        return bool(self.raw == (other.raw if isinstance(other, Result) else other))

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self.raw]

    def __repr__(self) -> str:
        def shown(value: object) -> str:
            return f"<{len(value)} entries>" if isinstance(value, (list, dict)) else repr(value)

        keys = ", ".join(f"{key}={value if key == 'caveats' else shown(value)}" for key, value in self.raw.items())
        return f"Result({keys})"

    def to_pandas(self) -> Any:
        """The rows of a scan or a flow, the curve of `pms`, or the rates over rho. Other results give one row."""
        return (self._table() or Table([self.raw])).to_pandas()

    def plot(self, *names: str) -> Any:
        """A Matplotlib figure of that table or of the functions. The names choose the columns."""
        return (self._table() or self._over_rho("functions")).plot(*names, x=self.raw.get("varied"))

    def _table(self) -> "Table":
        rows = next((self.raw[key] for key in _TABLES if isinstance(self.raw.get(key), list)), None)
        return self._over_rho("rates") if rows is None else Table(rows)

    def _over_rho(self, key: str) -> "Table":
        columns = {"rho": self.raw["rho"], **self.raw[key]} if key in self.raw and "rho" in self.raw else {}
        return Table([dict(zip(columns, row)) for row in zip(*columns.values())])

    def _repr_html_(self) -> str:
        errors = self.raw.get("errors") or {}
        rows = [(key, value, errors.get(key)) for key, value in self.raw.items() if _is_scalar(value)]
        for key, value in [*self.raw.items(), *(self.raw.get("outputs") or {}).items()]:
            if isinstance(value, dict) and "value" in value:
                rows.append((key, value["value"], value.get("error")))
        measured = [row for row in rows if row[2] is not None]
        settings = [row for row in rows if row[2] is None and row[1] is not None]
        table = self._table()
        return (
            (html_table(["", "value", "error"], measured) if measured else "")
            + (table._repr_html_() if table else "")
            + "".join(f"<p>{html.escape(caveat)}</p>" for caveat in self.raw.get("caveats", ()))
            + f"<details{'' if measured or table else ' open'}>{html_table(['', 'value'], settings)}</details>"
        )


class Table(Sequence[Result]):
    """A list of JSON objects. `table[0]` is a row, and `table.nu` or `table["errors.nu"]` is a column."""

    def __init__(self, raw: list[dict[str, Any]]) -> None:
        self.raw = raw

    @property
    def columns(self) -> list[str]:
        """The keys that hold one value in a row. A nested one is joined by a dot."""
        return list(dict.fromkeys(key for row in self.raw for key in _flatten(row)))

    def __getitem__(self, index: Any) -> Any:
        if not isinstance(index, str):
            return Table(self.raw[index]) if isinstance(index, slice) else Result(self.raw[index])
        if any(index in row for row in self.raw):
            return _convert([row.get(index) for row in self.raw])
        if index not in self.columns:
            raise KeyError(index)
        return _convert([_flatten(row).get(index) for row in self.raw])

    def __getattr__(self, name: str) -> Any:
        if not any(name in row for row in vars(self).get("raw", ())):
            raise AttributeError(f"The table has no column '{name}'.")
        return self[name]

    def __len__(self) -> int:
        return len(self.raw)

    def __repr__(self) -> str:
        return f"<Table of {len(self)} rows: {', '.join(self.columns)}>"

    def to_pandas(self) -> Any:
        """A DataFrame of the columns."""
        import pandas

        return pandas.DataFrame({name: self[name] for name in self.columns})

    def plot(self, *names: str, x: str | None = None) -> Any:
        """Draws columns over the column `x`, which is the first by default. Without names, the next three that vary."""
        if not self:
            raise ValueError("There is nothing to plot.")
        across = x or self.columns[0]
        numbers = [name for name in self.columns if name != across and isinstance(self[name], numpy.ndarray)]
        varying = [name for name in numbers if "error" not in name and numpy.any(numpy.abs(numpy.diff(self[name])) > 0)]
        return draw(across, self[across], {name: self[name] for name in names or (varying or numbers)[:3]})

    def _repr_html_(self) -> str:
        columns = self.columns
        return html_table(columns, [list(map(_flatten(row).get, columns)) for row in self.raw], shorten=True)


def _is_scalar(value: object) -> bool:
    return not isinstance(value, (list, dict))


def _flatten(row: dict[str, Any]) -> dict[str, Any]:
    flat = {key: value for key, value in row.items() if _is_scalar(value)}
    for key, value in row.items():
        if isinstance(value, dict):
            flat.update({f"{key}.{inner}": item for inner, item in _flatten(value).items()})
    return flat


def _is_numbers(values: object) -> bool:
    return isinstance(values, list) and all(value is None or type(value) in (int, float) for value in values)


def _convert(value: Any) -> Any:
    """A null among numbers becomes NaN. An empty list stays one, since nothing tells what it would hold."""
    if isinstance(value, dict):
        return Result(value)
    if not isinstance(value, list) or not value:
        return value
    if _is_numbers(value) or all(_is_numbers(row) and len(row) == len(value[0]) for row in value):
        return numpy.array(value, dtype=float)
    return Table(value) if all(isinstance(row, dict) for row in value) else [_convert(item) for item in value]
