"""The ABI is the recorded one, and the check notices when it is not."""

import shutil
import unittest

import abi
from installing import ROOT, scratch_folder


class Abi(unittest.TestCase):
    def changed(self, name, old, new):
        tree = scratch_folder(self.addCleanup)
        for folder in ("include", "arch", "src/lib"):
            shutil.copytree(ROOT / folder, tree / folder)
        text = (tree / name).read_text()
        self.assertIn(old, text)
        (tree / name).write_text(text.replace(old, new, 1))
        return abi.differences(tree)

    def test_it_is_unchanged(self):
        self.assertEqual(abi.differences(ROOT), "")

    def test_a_layout_a_constant_and_a_symbol_are_each_noticed(self):
        self.assertIn("pls_ticket", self.changed("include/plsync/ticket.h", "} pls_ticket_t", "int more;\n} pls_ticket_t"))
        self.assertIn("ONCE_DONE", self.changed("include/plsync/once.h", "ONCE_DONE 3U", "ONCE_DONE 4U"))
        self.assertIn("once_wake", self.changed("src/lib/libplsync.map", "pls_impl_once_wake;", ""))


if __name__ == "__main__":
    unittest.main()
