"""What users are told in passing. By default Python prints it to standard error."""

import logging

log = logging.getLogger("plyground.notes")
told: set[str] = set()


def note_once(remark: str) -> None:
    if remark not in told:
        told.add(remark)
        log.warning("%s", remark)
