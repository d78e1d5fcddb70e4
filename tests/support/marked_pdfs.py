"""Adds ink, layers and annotations to a finished sample PDF."""

from io import BytesIO

from PIL import Image, ImageDraw, ImageFont
from pypdf import PdfReader, PdfWriter
from pypdf.generic import (
    ArrayObject,
    ContentStream,
    DictionaryObject,
    FloatObject,
    NameObject,
    NumberObject,
    TextStringObject,
)
from reportlab.lib.utils import ImageReader
from reportlab.pdfgen.canvas import Canvas

from support.sample_pdfs import HEIGHT, WIDTH


def picture(text, size=(600, 150), colour="black", degrees=0):
    sheet = Image.new("RGBA", size, (255, 255, 255, 0))
    font = ImageFont.load_default(min(size[1] * 0.7, size[0] * 1.3 / max(len(text), 1)))
    ImageDraw.Draw(sheet).text((size[0] / 2, size[1] / 2), text, colour, font, "mm")
    return ImageReader(sheet.rotate(degrees))


def image(text, x, y, width, height, **style):
    """Returns a `draw` for `overlaid` that puts a picture of some text on the page."""
    return lambda canvas: canvas.drawImage(picture(text, (width * 4, height * 4), **style), x, y, width, height, "auto")


def outlines(x, y, size=60, colour="pink", count=4):
    """Returns a `draw` for `overlaid` that draws a row of shapes, as the letters of a watermark are drawn."""

    def draw(canvas):
        canvas.setFillColor(colour)
        for left in range(x, x + count * size, size):
            path = canvas.beginPath()
            path.moveTo(left, y + size)
            path.lineTo(left + size * 0.4, y)
            path.curveTo(left + size * 0.6, y, left + size * 0.8, y + size / 2, left + size * 0.9, y + size)
            canvas.drawPath(path, stroke=0, fill=1)

    return draw


def with_unknown_logo(data, word="Sample"):
    """Puts a picture of a word in the head of the first page, which holds the notice until it is accepted."""
    return overlaid(data, image(word, 420, 780, 120, 40))


def overlaid(data, draw, *, page=0, under=False):
    """Draws over or under a page, as a tool does that adds to a finished PDF."""
    out = BytesIO()
    canvas = Canvas(out, pagesize=(WIDTH, HEIGHT))
    draw(canvas)
    canvas.showPage()
    canvas.save()
    writer = PdfWriter(clone_from=BytesIO(data))
    writer.pages[page].merge_page(PdfReader(out).pages[0], over=not under)
    return _written(writer)


def in_a_form(draw):
    def nested(canvas):
        canvas.beginForm("inner", -WIDTH, -HEIGHT, WIDTH, HEIGHT)
        canvas.translate(-30, -40)
        draw(canvas)
        canvas.endForm()
        canvas.translate(30, 40)
        canvas.doForm("inner")

    return nested


def in_a_layer(data, draw, *, shown):
    def tagged(canvas):
        canvas.addLiteral("/OC /Layer BDC")
        draw(canvas)
        canvas.addLiteral("EMC")

    writer = PdfWriter(clone_from=BytesIO(overlaid(data, tagged)))
    layer = writer._add_object(_pdf({"Type": "/OCG", "Name": "Sample layer"}))
    writer.pages[0]["/Resources"][NameObject("/Properties")] = _pdf({"Layer": layer})
    settings = {"OCGs": [layer], "D": {"ON" if shown else "OFF": [layer]}}
    writer.root_object[NameObject("/OCProperties")] = _pdf(settings)
    return _written(writer)


def annotated(data, subtype, rect=(50, 560, 200, 575), appearance=None, **entries):
    writer = PdfWriter(clone_from=BytesIO(data))
    left, bottom, right, top = rect
    quad = [left, top, right, top, left, bottom, right, bottom]
    annotation = _pdf({"Type": "/Annot", "Subtype": f"/{subtype}", "Rect": list(rect), "QuadPoints": quad, **entries})
    if appearance:
        stream = ContentStream(None, writer)
        stream.set_data(appearance)
        stream.update(_pdf({"Subtype": "/Form", "BBox": [0, 0, 100, 100]}))
        annotation[NameObject("/AP")] = _pdf({"N": writer._add_object(stream)})
    writer.add_annotation(0, annotation)
    return _written(writer)


def cropped(data, box):
    writer = PdfWriter(clone_from=BytesIO(data))
    for page in writer.pages:
        page[NameObject("/CropBox")] = _pdf(list(box))
    return _written(writer)


def _pdf(value):
    if isinstance(value, dict):
        return DictionaryObject({NameObject(f"/{key}"): _pdf(item) for key, item in value.items()})
    if isinstance(value, list):
        return ArrayObject(map(_pdf, value))
    if isinstance(value, str):
        return NameObject(value) if value.startswith("/") else TextStringObject(value)
    return {int: NumberObject, float: FloatObject}.get(type(value), lambda same: same)(value)


def _written(writer):
    out = BytesIO()
    writer.write(out)
    return out.getvalue()
