"""Pictures of DAGmaps."""

from ...model.geometry.dagmap import Dagmap
from ..appearance import Appearance
from ..frame import Frame
from ..page import Sketch, fit_page
from ..scene import LateSubjects, Scene
from ..sizing import Room
from .icicle import icicle_shapes
from .looks import Looks
from .treemap import treemap_shapes


def dagmap_scene(drawing: Dagmap, appearance: Appearance) -> Scene:
    looks, is_icicle = Looks(drawing, appearance), drawing.style == "icicle"

    def draw(room: Room) -> Sketch:
        shapes, places = (icicle_shapes if is_icicle else treemap_shapes)(drawing, looks, room)
        return Sketch(
            shapes,
            Frame(room.orientation) if is_icicle else None,
            subjects=LateSubjects(lambda: looks.subjects(places)),
            legends=looks.legends(),
            name=drawing.network.name,
        )

    return fit_page(draw, appearance)
