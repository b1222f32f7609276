"""A deprecated call fails a test, in whichever process it is made."""

import subprocess
import sys
import warnings

import pytest


@pytest.mark.parametrize("kind", [DeprecationWarning, PendingDeprecationWarning, FutureWarning])
def test_a_deprecation_is_an_error_here_and_in_a_subprocess(kind):
    with pytest.raises(kind):
        warnings.warn("old", kind, stacklevel=1)
    script = f"import warnings; warnings.warn('old', {kind.__name__})"
    assert subprocess.run([sys.executable, "-c", script], capture_output=True).returncode == 1
