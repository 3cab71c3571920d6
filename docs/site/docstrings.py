"""A Griffe extension that prepares the docstrings for the API page."""

import re

import griffe

from ete_reticulate.render.appearance import options


class ForTheSite(griffe.Extension):
    def on_function_instance(self, *, func, **_):
        if func.docstring is None:
            return
        # Griffe would call the first of {"a", "b"} the default, whatever the signature says.
        text = re.sub(r"^(\w+ : )\{(.*)\}", r"\1one of \2", func.docstring.value, flags=re.M)
        # For help(), this line becomes the list of options as the package loads.
        pointer = "\n    The options of a figure; see [Appearance][ete_reticulate.Appearance]."
        func.docstring.value = re.sub(r"^\*\*appearance$", rf"\g<0>{pointer}", text, flags=re.M)

    def on_attribute_instance(self, *, attr, **_):
        if attr.parent.name == "Appearance":
            option = options()[attr.name]
            choices = ", ".join(f"`{choice}`" for choice in option.choices)
            text = f"{option.meaning} One of {choices}." if choices else option.meaning
            attr.docstring = griffe.Docstring(text, parent=attr)
