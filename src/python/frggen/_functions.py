"""Functions of rho, interpolated as the tool does it."""

from dataclasses import dataclass
from typing import Any

import numpy
from numpy.typing import ArrayLike, NDArray

# The tool's number of neighbours on any grid but Chebyshev's, where a polynomial through all points would oscillate.
_WINDOW = 10


@dataclass(frozen=True, eq=False, repr=False)
class Function:
    """A function that is known on a grid. Call it with a number or an array, from 0 to `extent`."""

    rho: NDArray[numpy.float64]
    values: NDArray[numpy.float64]

    @property
    def extent(self) -> float:
        """The end of the grid."""
        return float(self.rho[-1])

    def __call__(self, rho: ArrayLike) -> Any:
        """Barycentric interpolation: through all points of a Chebyshev grid, or the nearest of any other."""
        points = numpy.asarray(rho, dtype=float)
        if not numpy.all((points >= 0) & (points <= self.extent * (1 + 1e-12))):
            raise ValueError(f"The function is known for rho from 0 to {self.extent:.6g} only.")
        windows = self._weights()
        count = windows.shape[1]
        first = numpy.clip(numpy.searchsorted(self.rho, points, side="right") - count // 2, 0, len(windows) - 1)
        weights, window = windows[first], first[..., None] + numpy.arange(count)

        # At a grid point the formula is 0/0. A tiny distance in place of zero lets that point outweigh all others.
        distances = points[..., None] - self.rho[window]
        terms = weights / numpy.where(numpy.abs(distances) < 1e-100, 1e-100, distances)
        return ((terms * self.values[window]).sum(axis=-1) / terms.sum(axis=-1))[()]

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> NDArray[Any]:
        return numpy.array(self.values, dtype=dtype)

    def __len__(self) -> int:
        return len(self.values)

    def __getitem__(self, index: Any) -> Any:
        return self.values[index]

    def __repr__(self) -> str:
        return f"<function of rho from 0 to {self.extent:.4g}, on {len(self)} points>"

    def _weights(self) -> NDArray[numpy.float64]:
        """The barycentric weights, with a row for each window of neighbours."""
        chebyshev = self.extent * numpy.sin(numpy.linspace(0, numpy.pi / 2, len(self))) ** 2
        if numpy.allclose(self.rho, chebyshev, rtol=1e-6, atol=0):
            return numpy.array([[(-1.0) ** j / (2 if j in (0, len(self) - 1) else 1) for j in range(len(self))]])
        windows = numpy.lib.stride_tricks.sliding_window_view(self.rho, min(len(self), _WINDOW))
        gaps = (windows[:, :, None] - windows[:, None, :]) / (windows[:, -1] - windows[:, 0])[:, None, None]
        weights: NDArray[numpy.float64] = 1 / (gaps + numpy.eye(windows.shape[1])).prod(axis=-1)
        return weights
