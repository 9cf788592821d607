"""The environments' frames for `render_mode="rgb_array"`."""

from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from trainctl.railway.units import KMH
from trainctl.tasks.figures import BLUE, RED
from trainctl.tasks.gym_adapters import Renderer, Trail

if TYPE_CHECKING:
    from trainctl.tasks.cruise.episodes import CruiseEpisodes
    from trainctl.tasks.parking.environment import ParkingEpisode
    from trainctl.tasks.tracking.episodes import TrackingEpisodes

PICTURE_ZOOM = 4


def _speed_frame(trail: Trail, guide_m: np.ndarray, guide_mps: np.ndarray, style: str) -> NDArray[np.uint8]:
    """Speed against position so far, over a guide in red."""
    from matplotlib.backends.backend_agg import FigureCanvasAgg
    from matplotlib.figure import Figure

    canvas = FigureCanvasAgg(Figure(figsize=(6.4, 3.2), dpi=100))
    axes = canvas.figure.add_axes((0.1, 0.16, 0.87, 0.8), xlabel="position, m", ylabel="speed, km/h")
    positions, speeds = np.transpose(trail)
    axes.step(guide_m, guide_mps / KMH, style, where="post", color=RED, clip_on=False)
    axes.plot(positions, speeds / KMH, "-o", markevery=[-1], color=BLUE, clip_on=False)
    axes.set_ylim(bottom=0)
    canvas.draw()
    return np.asarray(canvas.buffer_rgba())[..., :3].copy()


def _cruise_place(episodes: "CruiseEpisodes", index: int) -> tuple[float, float]:
    return episodes.fleet.position_m[index], episodes.fleet.speed_mps[index]


def _cruise_frame(episodes: "CruiseEpisodes", index: int, trail: Trail) -> NDArray[np.uint8]:
    pieces = episodes.fleet.journeys[episodes.fleet.trips["journey"][index]].course.pieces
    return _speed_frame(trail, pieces["start_m"], np.append(pieces["limit_mps"][:-1], 0.0), "-")


def _parking_place(episode: "ParkingEpisode", _index: int) -> tuple[float, float]:
    approach = episode.approach
    if not approach.moving[0]:
        return approach.errors_m[0], 0.0
    return -episode.problem.platform.distances_m[approach.balise], approach.sightings["speed_mps"][0, -1]


def _parking_frame(episode: "ParkingEpisode", _index: int, trail: Trail) -> NDArray[np.uint8]:
    """The mark is at 0, and the balises are triangles."""
    balises_m = -np.asarray(episode.problem.platform.distances_m)
    return _speed_frame(trail, balises_m, np.zeros(len(balises_m)), "^")


def _no_place(_episodes: object, _index: int) -> tuple[float, float]:
    return 0.0, 0.0


def _tracking_frame(episodes: "TrackingEpisodes", index: int, _trail: Trail) -> NDArray[np.uint8]:
    """The newest picture that the policy sees, enlarged."""
    picture = episodes.shown(episodes.observations)[index, -1]
    return picture.repeat(PICTURE_ZOOM, 0).repeat(PICTURE_ZOOM, 1)[..., None].repeat(3, 2)


RENDERERS = {
    "cruise": Renderer(_cruise_place, _cruise_frame),
    "parking": Renderer(_parking_place, _parking_frame),
    "tracking": Renderer(_no_place, _tracking_frame),
}
