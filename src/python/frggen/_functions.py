"""Functions of rho, interpolated as the tool does it."""

import math
from dataclasses import dataclass
from typing import Any

import numpy
from numpy.typing import ArrayLike, NDArray

# The tool's number of neighbours on an even grid. A polynomial through all of its points would oscillate.
_EVEN_WINDOW = 10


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
        """Barycentric interpolation: through all points of a Chebyshev grid, or the nearest of an even one."""
        points = numpy.asarray(rho, dtype=float)
        if not numpy.all((points >= 0) & (points <= self.extent * (1 + 1e-12))):
            raise ValueError(f"The function is known for rho from 0 to {self.extent:.6g} only.")
        weights = self._weights()
        first = numpy.searchsorted(self.rho, points, side="right") - len(weights) // 2
        window = numpy.clip(first, 0, len(self.rho) - len(weights))[..., None] + numpy.arange(len(weights))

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
        if numpy.allclose(numpy.diff(self.rho), self.rho[1], rtol=1e-6, atol=0):
            count = min(len(self), _EVEN_WINDOW)
            return numpy.array([(-1.0) ** j * math.comb(count - 1, j) for j in range(count)])
        chebyshev = self.extent * numpy.sin(numpy.linspace(0, numpy.pi / 2, len(self))) ** 2
        if not numpy.allclose(self.rho, chebyshev, rtol=1e-6, atol=0):
            raise ValueError("The grid is neither even nor Chebyshev's, so this package cannot interpolate on it.")
        return numpy.array([(-1.0) ** j / (2 if j in (0, len(self) - 1) else 1) for j in range(len(self))])
