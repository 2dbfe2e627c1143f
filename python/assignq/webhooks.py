"""Checks webhooks, which are signed as Standard Webhooks specifies."""

import base64
import hmac
import json
import time
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime
from typing import Protocol

from .errors import SignatureError
from .results import Batch, parse_time

TOLERANCE_SECONDS = 300


class Headers(Protocol):
    """A dict, or any web framework's headers."""

    def items(self) -> Iterable[tuple[str, str]]: ...


@dataclass(frozen=True)
class Event:
    """A webhook's news. Every attempt at one delivery has the same `id`."""

    id: str
    type: str
    timestamp: datetime
    batch: Batch


def verify_webhook(secret: str, headers: Headers, body: bytes) -> Event:
    """Returns the event in a request, or raises SignatureError. The body must be the bytes that arrived."""
    key = base64.b64decode(secret.removeprefix("whsec_"), validate=True)
    if not key:
        raise ValueError("the webhook secret is empty; `assignq keys secret NAME` prints it")
    named = {name.lower(): value for name, value in headers.items()}
    try:
        delivery, sent, signatures = named["webhook-id"], int(named["webhook-timestamp"]), named["webhook-signature"]
    except (KeyError, ValueError):
        raise SignatureError("webhook-id, webhook-timestamp or webhook-signature is missing or malformed") from None
    signed = f"{delivery}.{sent}.".encode(errors="replace") + body
    wanted = b"v1," + base64.b64encode(hmac.digest(key, signed, "sha256"))
    if not any(hmac.compare_digest(wanted, signature) for signature in signatures.encode(errors="replace").split()):
        raise SignatureError("the signature does not match the body and the secret")
    if abs(time.time() - sent) > TOLERANCE_SECONDS:
        raise SignatureError(f"the webhook was not sent within {TOLERANCE_SECONDS} seconds of now")
    event = json.loads(body)
    return Event(delivery, event["type"], parse_time(event["timestamp"]), Batch.parse(event["data"]))
