"""Jupyter's own conformance tests, and what only its kernel manager can do to the kernel."""
import unittest

import jupyter_kernel_test


class HorizonLabKernel(jupyter_kernel_test.KernelTests):
    kernel_name = "horizon-lab"
    language_name = "typescript"
    file_extension = ".ts"
    code_hello_world = "console.log('hello, world')"
    code_stderr = "console.error('oops')"
    code_generate_error = "throw new Error('no')"
    completion_samples = [{"text": "Math.hypo", "matches": {"hypot"}}]
    complete_code_samples = ["1", "const a = 1;", "function f() {\n  return 1;\n}"]
    incomplete_code_samples = ["function f() {", "[1,", "`text"]
    invalid_code_samples = ["1 +* 2"]
    code_inspect_sample = "Math.hypot"
    code_execute_result = [
        {"code": "6 * 7", "result": "42"},
        {"code": "(await import('arquero')).table({ a: [1] })", "mime": "text/html"},
    ]
    code_display_data = [
        {"code": "import { display } from 'horizon-lab'; display(1)", "mime": "text/plain"}
    ]

    def value_of(self, code):
        self.flush_channels()
        reply, outputs = self.execute_helper(code, timeout=60)
        self.assertEqual(reply["content"]["status"], "ok", reply["content"])
        return outputs[-1]["content"]["data"]["text/plain"]

    def test_interrupt_spares_users_models(self):
        """Jupyter signals the whole process group, and so also esbuild's process."""
        model = """import { defineModel } from "horizon-lab";
            export const m = defineModel({ name: "m", params: {}, trial: () => ({ summary: { x: %d } }) });"""
        code = """import { simulate } from "horizon-lab"; import { m } from "./m.ts";
            (await simulate(m, { trials: 2 }, { cache: false })).summary.x.value"""
        for x in (1, 2):
            with open("m.ts", "w") as file:
                file.write(model % x)
            self.assertEqual(self.value_of(code), str(x))
            self.kc.execute("console.log('go'); for (;;);")
            while self.kc.get_iopub_msg(timeout=60)["msg_type"] != "stream":
                pass
            self.km.interrupt_kernel()
            self.assertEqual(self.get_non_kernel_info_reply(60)["content"]["ename"], "Interrupted")

    def test_restart_forgets_variables(self):
        self.assertEqual(self.value_of("const before = 1; before"), "1")
        self.km.restart_kernel()
        self.kc.wait_for_ready(timeout=60)
        self.flush_channels()
        reply, _ = self.execute_helper("before")
        self.assertIn("Cannot find name", reply["content"]["evalue"])


if __name__ == "__main__":
    unittest.main(verbosity=2)
