"""Jupyter's own conformance suite, which checks every message against its schema."""

import jupyter_kernel_test
from driver import EVEN


class TestConformance(jupyter_kernel_test.KernelTests):
    kernel_name = language_name = "deltahat"
    file_extension = ".dh"
    completion_samples = [{"text": "sourc", "matches": ["source"]}, {"text": "\\delta", "matches": ["δ"]}]
    complete_code_samples = ["1", EVEN, ""]
    incomplete_code_samples = ["dfa M {", "size(\n"]
    invalid_code_samples = ["size())"]
    code_generate_error = "nothing"
    code_execute_result = [{"code": '"ab"'}, {"code": "42"}, {"code": '"a"^3'}]
    code_display_data = [{"code": EVEN, "mime": "image/svg+xml"}]
    code_history_pattern = "4*"
    supported_history_operations = ("tail", "range", "search")
    code_inspect_sample = "minimize"

    # The cell language has no print, pager or clear.
    test_execute_stdout = test_execute_stderr = test_pager = test_clear_output = None

    def get_non_kernel_info_reply(self, timeout=None):
        reply = super().get_non_kernel_info_reply(timeout)
        # The suite gives each broadcast only 0.1 s after the reply, too little on a busy machine.
        self.kc.iopub_channel.socket.poll(1000)
        return reply


class TestWelcome(jupyter_kernel_test.IopubWelcomeTests):
    kernel_name = "deltahat"
    support_iopub_welcome = True
