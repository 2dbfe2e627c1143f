"""A client of assignq's HTTP API.

    import assignq

    client = assignq.Client()  # ASSIGNQ_URL and ASSIGNQ_KEY
    result = client.solve([[4, 1], [2, 3]], objective="min_sum")

It needs only the standard library, and takes NumPy, SciPy and pandas data where those are installed.
"""

from .client import Client
from .errors import APIError, Error, JobError, SignatureError, Unreachable, WaitTimeout
from .optimize import linear_sum_assignment
from .results import Batch, CompactResult, Pair, Result, to_frame
from .webhooks import Event, verify_webhook

__all__ = [
    "APIError", "Batch", "Client", "CompactResult", "Error", "Event", "JobError", "Pair", "Result", "SignatureError",
    "Unreachable", "WaitTimeout", "linear_sum_assignment", "to_frame", "verify_webhook",
]
