"""A Fourier modal method for one row of rectangular ridges in s-polarised light.

It shares nothing with Polariton, so it can tell the true error of a grating.
"""

import numpy as np


def powers(nm: float, period: float, width: float, height: float, ridge: complex, substrate: float,
           degrees: float) -> tuple[float, float]:
    """R and T of ridges in vacuum on a clear substrate. Both materials are given by their ε."""
    few, many = (np.array(truncated(nm, period, width, height, ridge, substrate, degrees, order))
                 for order in (40, 80))
    reflected, transmitted = many + (many - few) / 7  # the error falls as the cube of the order
    return reflected, transmitted


def truncated(nm: float, period: float, width: float, height: float, ridge: complex,
              substrate: float, degrees: float, highest_order: int) -> tuple[float, float]:
    orders = np.arange(-highest_order, highest_order + 1)
    along = np.sin(np.radians(degrees)) + orders * nm / period
    fill = width / period
    epsilon = np.eye(len(orders)) + (ridge - 1) * fill * np.sinc(fill * (orders[:, None] - orders))
    matrix = epsilon - np.diag(along**2)
    squares, modes = np.linalg.eigh(matrix.real) if ridge.imag == 0 else np.linalg.eig(matrix)
    inside = np.sqrt(squares + 0j)
    inside = np.where(inside.imag < -inside.real, -inside, inside)
    above, below = (np.sqrt(outer - along**2 + 0j) for outer in (1, substrate))

    # The modes that run down and up, each with unit amplitude at the face that it leaves.
    passing = np.exp(2j * np.pi * inside * height / nm)
    slopes = modes * inside
    system = np.block([
        [above[:, None] * modes + slopes, (above[:, None] * modes - slopes) * passing],
        [(below[:, None] * modes - slopes) * passing, below[:, None] * modes + slopes]])
    incident = (orders == 0).astype(complex)
    down, up = np.split(np.linalg.solve(system, np.append(2 * above * incident, 0 * incident)), 2)
    reflected = modes @ (down + passing * up) - incident
    transmitted = modes @ (passing * down + up)
    arriving = above[highest_order].real
    return (float(abs(reflected)**2 @ above.real / arriving),
            float(abs(transmitted)**2 @ below.real / arriving))
