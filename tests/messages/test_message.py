import datetime as dt
import json
import pickle
from pathlib import Path

import numpy as np

from curvecli.messages.message import Message, restored


def test_a_message_is_stored_as_its_key_and_values_and_worded_when_shown():
    values = {"name": Path("run"), "days": np.int64(2), "date": np.datetime64("2026-03-02")}
    message = Message("stale-curve", settle=dt.date(2026, 3, 10), **values)
    stored = json.dumps(message.saved())
    assert "business days" not in stored
    for copy in (restored(json.loads(stored)), pickle.loads(pickle.dumps(message))):
        assert (copy.code, copy.is_warning, copy) == ("stale-curve", True, message)
        assert copy.message.startswith(
            "the curve run is of 2026-03-02, and the bonds settle on 2026-03-10"
        )
        assert copy.text("es").startswith("la curva run es del 2026-03-02")


def test_the_sentences_of_format_1_are_kept_as_they_were():
    saved = ["large-move", True, "A moved {much}", "A se movió"]
    message = restored(saved).accepted_for("seen")
    assert message.line() == "[large-move] A moved {much} (accepted: seen)"
    assert (message.text("es"), list(message.saved())) == ("A se movió", saved)
