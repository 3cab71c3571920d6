"""Parse XML with no entity expanded and nothing fetched.

Biopython and DendroPy never see a user's text, only documents written again from this parse.
"""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TextIO
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import fromstring

from ...model.errors import InputError
from .entries import place


def parse_xml(stream: TextIO, source: str, *, first_line: int = 1) -> Element:
    """The root element. Tags lose their namespaces, which producers often get wrong or omit."""
    text = stream.read()
    document = text.lstrip()
    try:
        root: Element = fromstring(document, forbid_entities=True, forbid_external=True)
    except DefusedXmlException:
        raise InputError(
            f"{source}: The XML declares entities, which are never expanded or fetched. "
            "Remove the <!DOCTYPE> declaration and write their text out."
        ) from None
    except ParseError as error:
        line, column = error.position
        line += first_line - 1 + text.count("\n", 0, len(text) - len(document))
        raise InputError(
            f"{place(source, line, column + 1)}: The XML is damaged: "
            f"{str(error).partition(':')[0]}. Correct it, or export the file again."
        ) from None
    for element in root.iter():
        element.tag = element.tag.rpartition("}")[2]
    return root


def picked(element: Element, *keys: str) -> dict[str, str]:
    """Those of the attributes that the element has."""
    return {key: element.attrib[key] for key in keys if key in element.attrib}


@contextmanager
def library_faults(source: str, format_name: str) -> Iterator[None]:
    """Both libraries report bad input with whatever exception comes, plain Exception included."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # These are about the schema's word lists.
            yield
    except Exception as error:
        raise InputError(
            f"{source}: This is not valid {format_name}: {str(error)[:200] or repr(error)}. "
            "Correct it, or export the file again."
        ) from None
