"""What a PDF really holds: its size, and the place and size of each piece of text."""

import io
import math
from dataclasses import dataclass
from pathlib import Path

import shapely
from pdfminer.pdfdevice import PDFTextDevice
from pdfminer.pdfinterp import PDFPageInterpreter, PDFResourceManager
from pdfminer.pdfpage import PDFPage
from pdfminer.utils import apply_matrix_pt

MM = 72 / 25.4
_ASCENT, _DESCENT = 0.9, 0.21  # Arial's, in font sizes.


@dataclass
class PdfText:
    text: str
    size: float
    font: str
    angle: float
    """Degrees counterclockwise."""
    corners: list
    """Of the line's own rectangle, which may be slanted. In points, with y running up."""

    @property
    def polygon(self):
        return shapely.Polygon(self.corners)


@dataclass
class Pdf:
    size_mm: tuple
    texts: list

    @property
    def words(self):
        return [text.text for text in self.texts]

    def overlaps(self):
        """The pairs of texts that share more than a sliver."""
        shapes = [text.polygon for text in self.texts]
        pairs = shapely.STRtree(shapes).query(shapes, predicate="intersects").T if shapes else []
        return [
            (self.texts[i].text, self.texts[j].text)
            for i, j in pairs
            if i < j and shapes[i].intersection(shapes[j]).area > 0.05
        ]

    def clipped(self):
        page = shapely.box(0, 0, *(side * MM for side in self.size_mm))
        return [text.text for text in self.texts if not page.contains(text.polygon)]


class _Collector(PDFTextDevice):
    """A letter continues a text if it starts where the letter before it ended."""

    def __init__(self, resources):
        super().__init__(resources)
        self.texts, self._pen = [], None

    def render_char(self, matrix, font, fontsize, scaling, rise, cid, *_):
        advance = font.char_width(cid) * fontsize * scaling
        low, high = rise - _DESCENT * fontsize, rise + _ASCENT * fontsize
        box = ((0, low), (advance, low), (advance, high), (0, high))
        corners = [apply_matrix_pt(matrix, corner) for corner in box]
        size, letter = fontsize * math.hypot(*matrix[:2]), font.to_unichr(cid)
        if self._pen and math.dist(self._pen, corners[0]) < 0.2 * size:
            self.texts[-1].text += letter
            self.texts[-1].corners[1:3] = corners[1:3]
        else:
            angle = math.degrees(math.atan2(matrix[1], matrix[0]))
            self.texts.append(PdfText(letter, size, font.fontname, angle, corners))
        self._pen = corners[1]
        return advance


def read_pdf(source):
    """From a path or from bytes."""
    data = source if isinstance(source, bytes) else Path(source).read_bytes()
    (page,) = PDFPage.get_pages(io.BytesIO(data))
    resources = PDFResourceManager()
    collector = _Collector(resources)
    PDFPageInterpreter(resources, collector).process_page(page)
    return Pdf(tuple(side / MM for side in page.mediabox[2:]), collector.texts)


def assert_printable(source, width=None, height=None):
    """The size is exact, and no text is under 5 points, on other text or off the page."""
    pdf = read_pdf(source)
    for wanted, found in zip((width, height), pdf.size_mm, strict=True):
        assert wanted is None or abs(found - wanted) < 0.01, pdf.size_mm
    assert not (small := [(t.text, t.size) for t in pdf.texts if t.size < 5 - 1e-6]), small
    assert not pdf.overlaps(), pdf.overlaps()
    assert not pdf.clipped(), pdf.clipped()
    return pdf
