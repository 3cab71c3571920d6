"""The usual titles of a graph's two columns, as header keys."""

INFECTOR = (
    *("infector", "infectorid", "infectorcase", "infectorcaseid", "idinfector", "infectors"),
    *("possibleinfectors", "likelyinfector", "probableinfector", "infectedby", "infectedbyid"),
    *("sourcecase", "sourcecaseid", "primarycase", "transmitter", "ances", "infby", "infectedfrom"),
)
INFECTEE = (
    *("infectee", "infecteeid", "infecteecase", "infecteecaseid", "idinfectee", "secondarycase"),
)
ROW_CASE = (
    *("caseid", "id"),
    *(
        who + what
        for who in ("case", "patient", "person", "individual", "subject")
        for what in ("id", "", "number", "no")
    ),
    *("name", "infected", "host", "hostid", "hostsid"),
)
PARENT = ("parent", "parentid", "ancestor")
TAIL = (*INFECTOR, "from", "fromid", *PARENT, "donor", "donorid", "sourceid", "source", "tail")
HEAD = (
    *(*INFECTEE, "to", "toid", "child", "childid", "descendant"),
    *("recipient", "recipientid", "targetid", "target", "head"),
)
NODE = ("node", "nodeid", *ROW_CASE)


def names_a_graph(keys: set[str]) -> bool:
    """Whether these are the header keys of an edge or a contact table."""
    if keys.intersection(INFECTOR):
        return len(keys) > 1
    # Beside a plain "id", a "source" or a "donor" is more often a trait than another case.
    heads = {*HEAD, *NODE} if keys.intersection(PARENT) else {*HEAD}
    return bool(keys.intersection(TAIL) and keys & heads)
