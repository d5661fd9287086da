"""The empty signature fields of the cover. Signing fills them, and adds nothing else."""

from collections.abc import Mapping

import pikepdf
from pikepdf import Array, Dictionary, Name

from hxdoc.report.layout import Spot
from hxdoc.review.stored import ROLES

PRINTED = 4  # the flag that PDF/A wants on every annotation
_NO_CHANGES = 1


def add_signature_fields(pdf: pikepdf.Pdf, spots: Mapping[str, Spot]) -> None:
    """One for each role whose box the cover has. Signing the last locks the report."""
    fields = []
    for role in ROLES:
        if spot := spots.get(f"stamp-{role}"):
            page = pdf.pages[spot.page].obj
            corners = (spot.left, spot.top - spot.height, spot.left + spot.width, spot.top)
            box = [0, 0, round(spot.width), round(spot.height)]
            blank = pdf.make_stream(b"", Type=Name.XObject, Subtype=Name.Form, BBox=box)
            field = Dictionary(Type=Name.Annot, Subtype=Name.Widget, FT=Name.Sig, T=role, P=page)
            field.Rect, field.F, field.AP = (
                Array(map(round, corners)),
                PRINTED,
                Dictionary(N=blank),
            )
            if role == ROLES[-1]:
                lock = Dictionary(Type=Name.SigFieldLock, Action=Name.All, P=_NO_CHANGES)
                field.Lock = pdf.make_indirect(lock)
            fields.append(pdf.make_indirect(field))
            page.Annots = Array([*page.get("/Annots", Array()).as_list(), fields[-1]])
    pdf.Root.AcroForm = pdf.make_indirect(Dictionary(Fields=Array(fields)))
