"""Rules about the tree itself."""

import re
import unittest

from support import ROOT


class SourceTree(unittest.TestCase):
    def test_includes_follow_the_order_of_folders_in_the_manual(self):
        manual = (ROOT / "doc/architecture.md").read_text(encoding="utf-8")
        order = re.findall(r"^\| `(\w+)/` \|", manual, re.MULTILINE)
        self.assertCountEqual(order, {file.parent.name for file in ROOT.glob("source/*/*")})
        for file in ROOT.glob("source/*/*"):
            for folder in re.findall(r'#include "(\w+)/', file.read_text(encoding="utf-8")):
                self.assertLessEqual(order.index(folder), order.index(file.parent.name), file)

    def test_links_in_the_manual_lead_somewhere(self):
        for page in (ROOT / "README.md", *ROOT.glob("doc/*.md")):
            for target in re.findall(r"\]\(([\w./-]+)[)#]", page.read_text(encoding="utf-8")):
                self.assertTrue((page.parent / target).exists(), f"{page}: {target}")
